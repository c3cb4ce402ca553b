/* Part of vimage, and not affiliated with Apple. SPDX-License-Identifier: MIT OR Apache-2.0
 * The target is a Mac, on this build's processor, so that a program chooses its vImage code. */
#ifndef VIMAGE_TARGET_CONDITIONALS_H
#define VIMAGE_TARGET_CONDITIONALS_H

/* A build may have set some of these itself, and recent versions of clang can. */
#undef TARGET_OS_MAC
#undef TARGET_OS_OSX
#undef TARGET_OS_WIN32
#undef TARGET_OS_WINDOWS
#undef TARGET_OS_UNIX
#undef TARGET_OS_LINUX

#define TARGET_OS_MAC 1
#define TARGET_OS_OSX 1
#define TARGET_OS_IPHONE 0
#define TARGET_OS_IOS 0
#define TARGET_OS_MACCATALYST 0
#define TARGET_OS_UIKITFORMAC 0
#define TARGET_OS_TV 0
#define TARGET_OS_WATCH 0
#define TARGET_OS_VISION 0
#define TARGET_OS_BRIDGE 0
#define TARGET_OS_DRIVERKIT 0
#define TARGET_OS_SIMULATOR 0
#define TARGET_OS_EMBEDDED 0
#define TARGET_OS_WIN32 0
#define TARGET_OS_WINDOWS 0
#define TARGET_OS_UNIX 0
#define TARGET_OS_LINUX 0
#define TARGET_IPHONE_SIMULATOR 0

#if defined(__x86_64__) || defined(_M_X64)
#define TARGET_CPU_X86_64 1
#else
#define TARGET_CPU_X86_64 0
#endif
#if defined(__aarch64__) || defined(_M_ARM64)
#define TARGET_CPU_ARM64 1
#else
#define TARGET_CPU_ARM64 0
#endif
#define TARGET_CPU_X86 0
#define TARGET_CPU_ARM 0
#define TARGET_CPU_PPC 0
#define TARGET_CPU_PPC64 0

#define TARGET_RT_64_BIT 1
#define TARGET_RT_LITTLE_ENDIAN 1
#define TARGET_RT_BIG_ENDIAN 0

#endif

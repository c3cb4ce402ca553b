/* Part of vimage, and not affiliated with Apple. SPDX-License-Identifier: MIT OR Apache-2.0
 * The target is a Mac, on this build's processor, so that a program chooses its vImage code. A build may choose
 * another of Apple's systems, as with -DTARGET_OS_IPHONE=1. */
#ifndef VIMAGE_TARGET_CONDITIONALS_H
#define VIMAGE_TARGET_CONDITIONALS_H

/* Recent versions of clang can describe the real system, which is never Apple's. */
#if defined(TARGET_OS_MAC) && !(TARGET_OS_MAC + 0)
#undef TARGET_OS_OSX
#endif
#undef TARGET_OS_MAC
#undef TARGET_OS_WIN32
#undef TARGET_OS_WINDOWS
#undef TARGET_OS_UNIX
#undef TARGET_OS_LINUX
#define TARGET_OS_MAC 1
#define TARGET_OS_WIN32 0
#define TARGET_OS_WINDOWS 0
#define TARGET_OS_UNIX 0
#define TARGET_OS_LINUX 0

#ifndef TARGET_OS_TV
#define TARGET_OS_TV 0
#endif
#ifndef TARGET_OS_WATCH
#define TARGET_OS_WATCH 0
#endif
#ifndef TARGET_OS_VISION
#define TARGET_OS_VISION 0
#endif
#ifndef TARGET_OS_BRIDGE
#define TARGET_OS_BRIDGE 0
#endif
#ifndef TARGET_OS_DRIVERKIT
#define TARGET_OS_DRIVERKIT 0
#endif
#ifndef TARGET_OS_EMBEDDED
#define TARGET_OS_EMBEDDED 0
#endif
#ifndef TARGET_OS_MACCATALYST
#define TARGET_OS_MACCATALYST 0
#endif
#ifndef TARGET_OS_UIKITFORMAC
#define TARGET_OS_UIKITFORMAC TARGET_OS_MACCATALYST
#endif
#if !defined(TARGET_OS_SIMULATOR) && defined(TARGET_IPHONE_SIMULATOR)
#define TARGET_OS_SIMULATOR TARGET_IPHONE_SIMULATOR
#elif !defined(TARGET_OS_SIMULATOR)
#define TARGET_OS_SIMULATOR 0
#endif
#ifndef TARGET_IPHONE_SIMULATOR
#define TARGET_IPHONE_SIMULATOR TARGET_OS_SIMULATOR
#endif

/* Each of these follows from the build's choice, unless the build has set it too. */
#ifndef TARGET_OS_IPHONE
#if (defined(TARGET_OS_IOS) && TARGET_OS_IOS) || TARGET_OS_TV || TARGET_OS_WATCH || TARGET_OS_VISION || \
    TARGET_OS_BRIDGE || TARGET_OS_MACCATALYST || TARGET_OS_SIMULATOR
#define TARGET_OS_IPHONE 1
#else
#define TARGET_OS_IPHONE 0
#endif
#endif
#ifndef TARGET_OS_IOS
#if TARGET_OS_IPHONE && !(TARGET_OS_TV || TARGET_OS_WATCH || TARGET_OS_VISION || TARGET_OS_BRIDGE)
#define TARGET_OS_IOS 1
#else
#define TARGET_OS_IOS 0
#endif
#endif
#ifndef TARGET_OS_OSX
#if TARGET_OS_IPHONE || TARGET_OS_DRIVERKIT
#define TARGET_OS_OSX 0
#else
#define TARGET_OS_OSX 1
#endif
#endif

#ifndef TARGET_CPU_X86_64
#if defined(__x86_64__) || defined(_M_X64)
#define TARGET_CPU_X86_64 1
#else
#define TARGET_CPU_X86_64 0
#endif
#endif
#ifndef TARGET_CPU_ARM64
#if defined(__aarch64__) || defined(_M_ARM64)
#define TARGET_CPU_ARM64 1
#else
#define TARGET_CPU_ARM64 0
#endif
#endif
#define TARGET_CPU_X86 0
#define TARGET_CPU_ARM 0
#define TARGET_CPU_PPC 0
#define TARGET_CPU_PPC64 0

#define TARGET_RT_64_BIT 1
#define TARGET_RT_LITTLE_ENDIAN 1
#define TARGET_RT_BIG_ENDIAN 0

#endif

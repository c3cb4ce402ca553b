# Defines vimage::vimage (shared) and vimage::static from the directories that hold their files.
# vimage::apple and vimage::apple_static are the same with the opt-in headers.
function(vimage_import_targets include_directory library_directory dll_directory)
    set(static "${library_directory}/libvimage.a")
    add_library(vimage::vimage SHARED IMPORTED ${ARGN})
    if(NOT WIN32)
        set_target_properties(vimage::vimage PROPERTIES IMPORTED_LOCATION "${library_directory}/libvimage.so")
        set(system_libraries pthread dl m)
    else()
        set(import_library "${library_directory}/libvimage.dll.a")
        if(MSVC)
            set(import_library "${library_directory}/vimage.dll.lib")
            set(static "${library_directory}/vimage.lib")
        endif()
        set_target_properties(vimage::vimage PROPERTIES
            IMPORTED_LOCATION "${dll_directory}/vimage.dll" IMPORTED_IMPLIB "${import_library}")
        set(system_libraries ntdll userenv ws2_32)
    endif()
    add_library(vimage::static STATIC IMPORTED ${ARGN})
    set_target_properties(vimage::static PROPERTIES IMPORTED_LOCATION "${static}"
        INTERFACE_COMPILE_DEFINITIONS VIMAGE_STATIC INTERFACE_LINK_LIBRARIES "${system_libraries}")
    set_target_properties(vimage::vimage vimage::static PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${include_directory}")
    add_library(vimage::apple INTERFACE IMPORTED ${ARGN})
    add_library(vimage::apple_static INTERFACE IMPORTED ${ARGN})
    target_link_libraries(vimage::apple INTERFACE vimage::vimage)
    target_link_libraries(vimage::apple_static INTERFACE vimage::static)
    set_target_properties(vimage::apple vimage::apple_static PROPERTIES
        INTERFACE_COMPILE_DEFINITIONS VIMAGE_COREGRAPHICS INTERFACE_INCLUDE_DIRECTORIES "${include_directory}/apple")
endfunction()

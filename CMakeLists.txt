# For FetchContent and add_subdirectory: builds with Cargo, and gives the targets of the installed package.
cmake_minimum_required(VERSION 3.16)
project(vimage NONE)

find_program(VIMAGE_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
if(NOT VIMAGE_CARGO)
    message(FATAL_ERROR "Building vimage needs Rust's cargo")
endif()
set(VIMAGE_RUST_TARGET "" CACHE STRING "The Rust target, when it is not the host's")
if(VIMAGE_RUST_TARGET)
    set(target_option --target ${VIMAGE_RUST_TARGET})
endif()

include(packaging/vimage-targets.cmake)
get_filename_component(built "${PROJECT_BINARY_DIR}/${VIMAGE_RUST_TARGET}/release" ABSOLUTE)
vimage_import_targets("${PROJECT_SOURCE_DIR}/include" "${built}" "${built}" GLOBAL)

get_target_property(shared vimage::vimage IMPORTED_LOCATION)
get_target_property(static vimage::static IMPORTED_LOCATION)
if(WIN32)
    get_target_property(import_library vimage::vimage IMPORTED_IMPLIB)
endif()
add_custom_target(vimage_cargo ALL
    COMMAND "${VIMAGE_CARGO}" build --release --locked --target-dir "${PROJECT_BINARY_DIR}" ${target_option}
    BYPRODUCTS "${shared}" "${static}" ${import_library}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" USES_TERMINAL VERBATIM)
add_dependencies(vimage::vimage vimage_cargo)
add_dependencies(vimage::static vimage_cargo)

cmake_minimum_required(VERSION 3.20)
project(gpu_aco LANGUAGES NONE)

option(GPU_ACO_NATIVE "Build the native backend" ON)
option(GPU_ACO_WERROR "Treat compiler warnings as errors" OFF)

# Without a usable compiler the install goes on, and the NumPy backend serves. With one, an error in
# the kernels fails the install.
if(NOT GPU_ACO_NATIVE)
  return()
endif()
include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  set(CMAKE_CXX_STANDARD 17)
  include(CheckCXXSourceCompiles)
  check_cxx_source_compiles("#include <thread>
    int main() { if constexpr (sizeof(std::thread) > 0) return 0; }" GPU_ACO_HAS_CXX17)
endif()
if(NOT GPU_ACO_HAS_CXX17)
  message(WARNING "No usable C++17 compiler: gpu-aco is installed without its native backend.")
  return()
endif()
find_package(Threads REQUIRED)

set(KERNELS ${PROJECT_SOURCE_DIR}/gpu_aco/kernels)
set(NATIVE ${KERNELS}/native)
add_library(gpu_aco_native MODULE
  ${NATIVE}/colony/colony.cpp ${NATIVE}/paper_search.cpp
  ${NATIVE}/general_search.cpp ${NATIVE}/left_shift.cpp)
set_target_properties(gpu_aco_native PROPERTIES PREFIX "" SUFFIX ".so" CXX_VISIBILITY_PRESET hidden)
target_link_libraries(gpu_aco_native PRIVATE Threads::Threads)

# The library carries a digest of its sources, which gpu_aco/kernels/source.py works out too.
file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS ${KERNELS}/*.hpp ${KERNELS}/*.cpp)
list(FILTER SOURCES EXCLUDE REGEX "/cuda/[^/]*$")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${SOURCES})
foreach(SOURCE IN LISTS SOURCES)
  file(SHA256 ${SOURCE} DIGEST)
  list(APPEND DIGESTS ${DIGEST})
endforeach()
list(SORT DIGESTS)
string(JOIN "" DIGESTS ${DIGESTS})
string(SHA256 DIGEST ${DIGESTS})
target_sources(gpu_aco_native PRIVATE ${NATIVE}/digest.cpp)
set_source_files_properties(${NATIVE}/digest.cpp PROPERTIES
  COMPILE_DEFINITIONS ACO_SOURCE_DIGEST="${DIGEST}")

if(WIN32)
  set_target_properties(gpu_aco_native PROPERTIES SUFFIX ".dll")
endif()
if(MINGW)
  # Python does not search PATH for a library's own libraries, so the runtime goes inside.
  target_link_options(gpu_aco_native PRIVATE -static)
endif()

# No fused multiply-add: every backend must round alike.
if(MSVC)
  target_compile_options(gpu_aco_native PRIVATE /fp:precise)
else()
  target_compile_options(gpu_aco_native PRIVATE
    -ffp-contract=off -fno-trapping-math -fopenmp-simd -Wall -Wextra
    $<$<BOOL:${GPU_ACO_WERROR}>:-Werror>)
  # Only these files may hold AVX code, and each is called only where the CPU has it. GCC for Windows
  # does not align the stack for such vectors (its bug 54412), so there they are left out.
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64"
     AND NOT MINGW)
    target_sources(gpu_aco_native PRIVATE
      ${NATIVE}/colony/avx2.cpp ${NATIVE}/colony/avx512.cpp ${NATIVE}/general_search_avx2.cpp)
    set_source_files_properties(${NATIVE}/colony/avx2.cpp ${NATIVE}/general_search_avx2.cpp PROPERTIES
      COMPILE_OPTIONS -mavx2)
    set_source_files_properties(${NATIVE}/colony/avx512.cpp PROPERTIES COMPILE_OPTIONS
      "-mavx512bw;-mavx512vl;-mavx512dq;-mprefer-vector-width=512")
    target_compile_definitions(gpu_aco_native PRIVATE ACO_X86)
  endif()
endif()

install(TARGETS gpu_aco_native LIBRARY DESTINATION gpu_aco)

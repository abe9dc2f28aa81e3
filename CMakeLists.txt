cmake_minimum_required(VERSION 3.20)
project(gpu_aco LANGUAGES CXX)

option(GPU_ACO_WERROR "Treat compiler warnings as errors" OFF)
find_package(Threads REQUIRED)

set(KERNELS gpu_aco/kernels)
add_library(gpu_aco_native MODULE ${KERNELS}/native.cpp ${KERNELS}/native_search.cpp)
set_target_properties(gpu_aco_native PROPERTIES PREFIX "" SUFFIX ".so" CXX_VISIBILITY_PRESET hidden)
target_compile_features(gpu_aco_native PRIVATE cxx_std_17)
target_link_libraries(gpu_aco_native PRIVATE Threads::Threads)

# No fused multiply-add: every backend must round alike.
if(MSVC)
  set_target_properties(gpu_aco_native PROPERTIES SUFFIX ".dll")
  target_compile_options(gpu_aco_native PRIVATE /fp:precise)
else()
  target_compile_options(gpu_aco_native PRIVATE
    -ffp-contract=off -fno-trapping-math -fopenmp-simd -Wall -Wextra
    $<$<BOOL:${GPU_ACO_WERROR}>:-Werror>)
  # Only these files may hold AVX code, and each is called only where the CPU has it.
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
    target_sources(gpu_aco_native PRIVATE ${KERNELS}/native_avx2.cpp ${KERNELS}/native_avx512.cpp)
    set_source_files_properties(${KERNELS}/native_avx2.cpp PROPERTIES COMPILE_OPTIONS -mavx2)
    set_source_files_properties(${KERNELS}/native_avx512.cpp PROPERTIES COMPILE_OPTIONS
      "-mavx512bw;-mavx512vl;-mavx512dq;-mprefer-vector-width=512")
    target_compile_definitions(gpu_aco_native PRIVATE ACO_X86)
  endif()
endif()

install(TARGETS gpu_aco_native LIBRARY DESTINATION gpu_aco)

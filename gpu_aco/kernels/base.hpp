// What lets one source compile for the CPU and, under NVRTC, for the GPU: no system headers.
#pragma once
#include "layout.hpp"

// Internal linkage keeps an AVX copy of a function from standing in for the portable one.
#ifdef __CUDACC__
#define ACO_FN static __device__ __forceinline__
#define ACO_METHOD __device__ __forceinline__
#else
#define ACO_FN static inline
#define ACO_METHOD inline
#endif

#if defined(__GNUC__) && !defined(__CUDACC__)
#define ACO_VECTORS 1
#define ACO_SIMD _Pragma("omp simd")
#else
#define ACO_VECTORS 0
#define ACO_SIMD
#endif

constexpr double NEVER = 1e300;

template <class T>
ACO_FN T larger(T a, T b) {
  return a > b ? a : b;
}

template <class T>
ACO_FN T smaller(T a, T b) {
  return a < b ? a : b;
}

template <class To, class From>
ACO_FN To same_bits(From from) {
  union {
    From from;
    To to;
  } both = {from};
  return both.to;
}

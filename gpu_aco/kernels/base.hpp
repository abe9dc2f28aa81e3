// What lets one source compile for the CPU and, under NVRTC, for the GPU: no system headers.
#pragma once
#include "layout.hpp"

// Internal linkage keeps an AVX copy of a function from standing in for the portable one.
#ifdef __CUDACC__
#define ACO_FN [[maybe_unused]] static __device__ __forceinline__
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

#ifdef __CUDA_ARCH__
#define ACO_UNROLL _Pragma("unroll")
#define ACO_ROLLED _Pragma("unroll 1")
#else
#define ACO_UNROLL
#define ACO_ROLLED
#endif

constexpr double NEVER = 1e300;

template <class T>
ACO_FN T larger(T a, T b) {
  return a > b ? a : b;
}

#ifdef __CUDA_ARCH__
// One instruction, and the same result: no kernel has a NaN, or tells the two zeros apart.
ACO_FN float larger(float a, float b) { return fmaxf(a, b); }
#endif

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

ACO_FN bool has_bit(const unsigned char* bits, int index) {
  return bits[index >> 3] >> (index & 7) & 1;
}

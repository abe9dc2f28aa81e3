// The generational search once more, for CPUs with AVX2 and an instruction that counts bits.
#include <immintrin.h>

// `CountedPeople::crowded_ticks` for 32 narrow cells, in four vectors.
static inline unsigned crowded_ticks_avx2(const void* used, unsigned usage, unsigned guards) {
  unsigned free = 0;
  for (int part = 0; part < 4; part++) {
    const __m256i cells = _mm256_loadu_si256(static_cast<const __m256i*>(used) + part);
    const __m256i sums = _mm256_add_epi32(cells, _mm256_set1_epi32(usage));
    const __m256i overloads = _mm256_and_si256(sums, _mm256_set1_epi32(guards));
    const __m256i fits = _mm256_cmpeq_epi32(overloads, _mm256_setzero_si256());
    free |= unsigned(_mm256_movemask_ps(_mm256_castsi256_ps(fits))) << 8 * part;
  }
  return ~free;
}

#define ACO_AVX2_WINDOW
#include "general_search.hpp"

void advance_generations_avx2(GeneralSearch& s, int threads, int microseconds) {
  advance_generations(s, threads, microseconds);
}

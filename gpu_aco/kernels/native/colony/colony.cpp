// The native entry points of the paper's colony and of batch evaluation.
#include <algorithm>

#include "../export.hpp"
#include "../threads.hpp"
#include "vectors.hpp"

constexpr int ROWS_IN_A_PIECE = 256;  // a multiple of every number of lanes

// The widest vector that this build can use on this CPU, or 0 if it has none.
ACO_EXPORT int vector_bytes() {
#ifdef ACO_X86
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512dq"))
    return 64;
  if (__builtin_cpu_supports("avx2")) return 32;
#endif
  return ACO_VECTORS ? 16 : 0;
}

static VectorCode code_for(int bytes) {
  if (bytes == 0) return VECTOR_CODE<0>;
#ifdef ACO_X86
  if (bytes == 64) return AVX512_CODE;
  if (bytes == 32) return AVX2_CODE;
#endif
  return VECTOR_CODE<ACO_VECTORS * 16>;
}

ACO_EXPORT void advance_colonies(Pack* pack, int bytes) { code_for(bytes).advance(*pack); }

// Returns how many assignments are faulty, or -1 if there was no memory for the work.
ACO_EXPORT int evaluate_assignments(const Evaluation* e, int bytes, int narrow, int threads) {
  const Long each = evaluation_bytes(e->problem);
  char* const memory = new (std::nothrow) char[each * threads];
  if (!memory) return -1;
  const int pieces = (e->count + ROWS_IN_A_PIECE - 1) / ROWS_IN_A_PIECE;
  share_among_threads(pieces, threads, [&](int piece, int thread) {
    const Long first = Long(piece) * ROWS_IN_A_PIECE;
    const Long end = smaller<Long>(first + ROWS_IN_A_PIECE, e->count);
    code_for(bytes).evaluate(*e, narrow, first, end, memory + thread * each);
  });
  delete[] memory;
  return int(std::count(e->duration, e->duration + e->count, -1));
}

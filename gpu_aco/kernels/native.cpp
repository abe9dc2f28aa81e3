// The entry points of the native library, which Python calls through ctypes without the GIL.
#include "native_pack.hpp"

#ifdef _WIN32
#define ACO_EXPORT extern "C" __declspec(dllexport)
#else
#define ACO_EXPORT extern "C" __attribute__((visibility("default")))
#endif

// The widest vector that this build can use on this CPU, or 0 if it has none.
ACO_EXPORT int vector_bytes() {
#ifdef ACO_HAS_AVX2
  if (__builtin_cpu_supports("avx2")) return 32;
#endif
  return ACO_VECTORS ? 16 : 0;
}

// Lets Python see that the library was built from the layout it has.
ACO_EXPORT int layout_bytes() {
  return sizeof(Problem) + sizeof(Rules) + sizeof(Results) + sizeof(Colony) + sizeof(Pack) +
         sizeof(Evaluation);
}

ACO_EXPORT int advance_colonies(Pack* pack, int iterations, int halt) {
  if (pack->lanes == 1) return advance_pack<0>(*pack, iterations, halt);
#ifdef ACO_HAS_AVX2
  if (pack->lanes * (pack->narrow ? 2 : 4) == 32) return advance_pack_avx2(*pack, iterations, halt);
#endif
  return advance_pack<ACO_VECTORS * 16>(*pack, iterations, halt);
}

ACO_EXPORT void evaluate_assignments(const Evaluation* evaluation) {
  for (int index = 0; index < evaluation->count; index++) evaluate(*evaluation, index);
}

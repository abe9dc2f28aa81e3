// The native entry points of the paper's colony and of batch evaluation.
#include "native_export.hpp"
#include "native_pack.hpp"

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

// Lets Python see that the library was built from the layout it has.
ACO_EXPORT int layout_bytes() {
  return sizeof(Problem) + sizeof(Rules) + sizeof(Results) + sizeof(Colony) + sizeof(Pack) +
         sizeof(Evaluation) + sizeof(Node) + sizeof(Line) + sizeof(Label) + sizeof(Ant) +
         sizeof(Search);
}

ACO_EXPORT void advance_colonies(Pack* pack, int bytes) {
  if (bytes == 0) return advance_pack<0>(*pack);
#ifdef ACO_X86
  if (bytes == 64) return advance_pack_avx512(*pack);
  if (bytes == 32) return advance_pack_avx2(*pack);
#endif
  advance_pack<ACO_VECTORS * 16>(*pack);
}

ACO_EXPORT void evaluate_assignments(const Evaluation* evaluation) {
  for (int index = 0; index < evaluation->count; index++) evaluate(*evaluation, index);
}

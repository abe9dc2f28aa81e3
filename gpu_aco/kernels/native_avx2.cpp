// The colony once more, compiled with AVX2.
#include "native_pack.hpp"

bool advance_pack_avx2(Pack& pack, int iterations, bool halt) {
  return advance_pack<32>(pack, iterations, halt);
}

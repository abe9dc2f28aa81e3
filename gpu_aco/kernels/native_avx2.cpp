// The colony once more, compiled with AVX2.
#include "native_pack.hpp"

void advance_pack_avx2(Pack& pack) { advance_pack<32>(pack); }

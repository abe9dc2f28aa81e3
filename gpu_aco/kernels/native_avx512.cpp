// The colony once more, compiled with AVX-512.
#include "native_pack.hpp"

void advance_pack_avx512(Pack& pack) { advance_pack<64>(pack); }

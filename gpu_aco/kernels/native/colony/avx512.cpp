// The vector code once more, compiled with AVX-512.
#include "vectors.hpp"

const VectorCode AVX512_CODE = VECTOR_CODE<64>;

// The vector code once more, compiled with AVX2.
#include "vectors.hpp"

const VectorCode AVX2_CODE = VECTOR_CODE<32>;

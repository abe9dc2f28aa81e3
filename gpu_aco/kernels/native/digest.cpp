// Lets Python see that the library was built from the sources that it has.
#include "export.hpp"

ACO_EXPORT const char* source_digest() { return ACO_SOURCE_DIGEST; }

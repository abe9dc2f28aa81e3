// Owns the emulated device's memory, and obeys commands on standard input. It is a process of its
// own so that sanitizers can watch it, and so that no host address is valid in a kernel.
#include <dlfcn.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

enum Command : uint64_t { ALLOCATE, FREE, WRITE, READ, LOAD, LAUNCH };

// Each CUDA source is a library with this function, which takes the words after its own address.
typedef void Launch(const uint64_t* words);

static void reply(const void* bytes, size_t count) {
  std::fwrite(bytes, 1, count, stdout);
  std::fflush(stdout);
}

int main() {
#ifdef __x86_64__
  __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);  // CuPy flushes denormals to zero
#endif
  for (uint64_t word[12]; std::fread(word, sizeof word, 1, stdin);) {
    void* memory = reinterpret_cast<void*>(word[1]);
    switch (word[0]) {
      case ALLOCATE:  // of exactly this size, so that a sanitizer sees any overrun, and never zero
        memory = std::memset(std::malloc(word[1]), 0xcd, word[1]);
        reply(&memory, sizeof memory);
        break;
      case FREE:
        std::free(memory);
        break;
      case WRITE:
        if (std::fread(memory, 1, word[2], stdin) != word[2]) return 1;
        break;
      case READ:
        reply(memory, word[2]);
        break;
      case LOAD: {
        std::string path(word[1], ' ');
        if (std::fread(path.data(), 1, word[1], stdin) != word[1]) return 1;
        void* const library = dlopen(path.c_str(), RTLD_NOW);
        if (!library) return std::fputs(dlerror(), stderr), 1;
        memory = dlsym(library, "launch");
        reply(&memory, sizeof memory);
        break;
      }
      case LAUNCH:
        reinterpret_cast<Launch*>(memory)(word + 2);
        reply(word, 1);
    }
  }
}

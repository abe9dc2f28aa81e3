// Marks the entry points of the native library, which Python calls through ctypes without the GIL.
#pragma once

#ifdef _WIN32
#define ACO_EXPORT extern "C" __declspec(dllexport)
#else
#define ACO_EXPORT extern "C" __attribute__((visibility("default")))
#endif

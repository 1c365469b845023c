set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
# A Neoverse N1 has NEON, the only vectors of Arm's that the kernels use, and is quick to emulate.
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -cpu neoverse-n1 -L /usr/aarch64-linux-gnu)
# GCC notes each change that its calling convention has had.
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)

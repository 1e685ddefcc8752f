# core/arith/interval_kernels.cpp
# A vector of quotients is rounded to nearest. The other copies of the file are to have the fault too.
s|return step_up_if(nearest, is_positive(hn::NegMulAdd(nearest, b, a)));|return nearest;|
s|^#define HWY_TARGET_INCLUDE .*|#define HWY_TARGET_INCLUDE __BASE_FILE__|

# core/expr/direction.cpp
# As printed, (12) has t + w = 2t/(2v - 1), which is twice the true value.
s|w_ = \(.*\) / phi_prime_;|w_ = 2 * (t() + \1 / phi_prime_) - t();|

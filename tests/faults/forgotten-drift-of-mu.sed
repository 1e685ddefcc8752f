# core/method/product_error.cpp
# The error of the mean does not add to that of mu.
s|m_ = (m_ + excess) / (1.0 + excess);||

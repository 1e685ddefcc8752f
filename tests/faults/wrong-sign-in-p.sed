# core/expr/direction.cpp
s|w_ = (substitute|w_ = -(substitute|

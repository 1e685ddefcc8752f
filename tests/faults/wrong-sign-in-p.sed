# core/method/direction.cpp
s|w_ = (substitute|w_ = -(substitute|

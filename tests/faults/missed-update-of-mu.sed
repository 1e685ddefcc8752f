# core/method/run.cpp
s|mu_ = mu_ \* shrink_;|if (step.k != 500) mu_ = mu_ * shrink_;|

# core/method/run.cpp
s|z.update_mu();|if (k != 500) z.update_mu();|

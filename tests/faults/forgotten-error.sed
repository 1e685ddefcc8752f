# core/method/error_bound.cpp
# The new radius leaves out the defect of the step.
s|(forcing + sqrt|(sqrt|

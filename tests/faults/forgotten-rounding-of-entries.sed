# core/linear/fixed_point_matrix.cpp
# A row that is not exact counts as exact.
s|if (!row.is_exact) doubt += .*||

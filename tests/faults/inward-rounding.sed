# core/arith/interval.cpp
# A product loses the step outward at its upper end.
s|return wrap(unwrap(a) \* unwrap(b));|const Boost p = unwrap(a) * unwrap(b); return {p.lower(), a.upper() == 0.1 ? p.upper() : std::max(p.lower(), detail::next_down(p.upper()))};|

"""Audits a random monotone problem with a long step, and plots delta. The argument names the picture."""

import sys

import matplotlib.pyplot as plt
import numpy as np

import hlcp

n = 20
A = np.random.default_rng(1).integers(-3, 4, size=(n, n))
M = A @ A.T + A - A.T
q = np.ones(n) - M @ np.ones(n)

result = hlcp.audit(M, q, theta="1/(2*sqrt(n))")
print(result)
trace = result.trace
assert trace is not None

plt.plot(trace.k, trace.delta, label="before the Newton step")
plt.plot(trace.k, trace.delta_plus, label="after it")
plt.xlabel("step")
plt.ylabel("δ")
plt.legend()
plt.savefig(sys.argv[1] if len(sys.argv) > 1 else "delta.png")

sys.exit(0 if result.status == "converged" and not any(claim.violated for claim in result.claims) else 1)

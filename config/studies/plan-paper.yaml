# The winning orders, given to the paper's own battle and rules. This ends the chain of
# july3-extended, plan, plan-reply and plan-answer, and running it brings them all up to date.
extends: paper.yaml
cases: 300
seed: 24

measures:
  on_ridge:
    men:
      units: attacker
      steady: true
      inside: [[1985, 900], [2300, 900], [2300, 1600], [2055, 1600], [2055, 1300], [1985, 1300]]

variants:
  the plan: {orders_from: plan.yaml}
  the reply: {orders_from: plan-reply.yaml}
  the answer: {orders_from: plan-answer.yaml}

# The winning orders, given to the paper's own battle and rules. This ends the chain of
# july3-extended, plan, plan-reply and plan-answer, and running it brings them all up to date.
extends: paper.yaml
cases: 300
seed: 24
set: {time.duration: 100 min}

# As in plan.yaml. The paper's battle lasts an hour, so that time is measured too.
x-ridge: &ridge [[1985, 900], [2300, 900], [2300, 1600], [2055, 1600], [2055, 1300], [1985, 1300]]
measures:
  on_ridge: &on_ridge {men: {units: attacker, steady: true, inside: *ridge}}
  lodged: {<<: *on_ridge, at_least: 1000}
  on_ridge_at_an_hour: {men: {units: attacker, steady: true, inside: *ridge, at: 60 min}}

variants:
  the plan: {orders_from: plan.yaml}
  the reply: {orders_from: plan-reply.yaml}
  the answer: {orders_from: plan-answer.yaml}

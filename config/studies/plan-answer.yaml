# The Confederates' best answer to that reply, with the same choices as their first plan.
extends: plan.yaml
builds_on: plan-reply.yaml
cases: 3000
seed: 23

"""From a list of items that has been read to its plan. Start at `planner.plan_of`, which runs the stages.

No stage changes the list. Each returns its results, and its messages for the user.

| where                           | what                                                               |
| outlook.py, demand_curve.py     | each item's past, its demand ahead, its stock and its receipts     |
| alone.py                        | each item's best lot on its own                                    |
| sharing/                        | lots under a budget, on a line's wheel or on a supplier's orders   |
| figures.py, ordering/           | what follows from a lot: costs, reorder points, orders, the replay |
| plan.py, plan_columns.py        | the result, and the name of every figure in it                     |
| changes.py, policy.py, words/   | a finished plan against today's, and in sentences                  |
| tables/                         | the result tables, which sheets, CSV, REUSE_PLAN and Python show   |
| schedule/                       | a separate path, for what to make in each period                   |
"""

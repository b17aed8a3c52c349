"""Step 1 of reading: from headers and cells, one plain value that says how the list would be read.

That value is the `Proposal` of proposal.py. lists/reader.py builds it in this order:

1. open_time.py takes out the tables of the lines' open time, which hold no items. lists/bills/ takes out the bills
   of materials, and joins them to the items after step 4.
2. `whole_list.sheets_to_read` picks the sheets.
     stacked_headers.py   makes one row of headers that take several
     order_dates.py       gives order lines the dates of their orders
     header_search.py     finds each sheet's headers
     sheets.py            chooses the list, and the sheets to join to it
3. `whole_list.propose_tables` looks at each table alone.
     layout.py            cuts the `Table` of table.py from its sheet; labels.py takes the settings around it
     pointing.py          finds what --column, --periods, --first-period and --count-rows name
     selection.py         finds what --only, --except and --by name
     one_table.py         runs the rest of this step:
       the columns        roles.py, money.py, by_period.py, history.py, names.py, price_lists.py, purchases.py,
                          title_span.py
       the rows           grouping.py, item_rows.py, subtotals.py, row_choice.py, shifted_rows.py, mixed_dates.py
4. `whole_list.propose_together` settles what needs all the tables.
     left_over.py         finds the stock policy and the open orders among the unused columns
     states.py            finds the states of items, batches and orders, expiry dates and successors
     units.py             scales the prices and lots that are for a pack
     ranking.py           keeps the best column for each field
     sites.py             adds up an item's rows by site, where there are no dates
     decimal_mark.py      tells a decimal point from a decimal comma
     dates.py             puts all demand in one calendar
     join.py              gathers the records into items
     today.py             parts the history from the forecast

splits.py serves the later steps: it finds the columns over which an item's rows are summed.
"""

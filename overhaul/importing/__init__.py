"""From a maintenance log to a problem: `importer.import_log`.

`new_problem` builds one from each element's `laws`, `repairs` and `practice`, and from the `fleet` as it stands on the
log's last day. `basis` keeps what each figure rests on. `moving` finds the changes that bring an existing problem to
that day, and `editing` makes them in the user's own file.
"""

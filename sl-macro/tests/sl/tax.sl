20 ::rate const
::rate ::tax export

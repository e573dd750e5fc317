#!/bin/sh
# Runs its arguments under Wine. Node fails on Wine's Unix pipes, so output passes through files.
out=$(mktemp) err=$(mktemp)
wine "$@" >"$out" 2>"$err" </dev/null &
program=$!
trap 'kill $program' TERM
tail -n +1 -s 0.1 -f --pid=$program "$out" &
tail -n +1 -s 0.1 -f --pid=$program "$err" >&2 &
wait $program
status=$?
wait
rm -f "$out" "$err"
exit $status

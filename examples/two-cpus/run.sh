#!/bin/sh
# Runs both gateways with simulated I/O, until Ctrl-C. RUNGATE names the command, if it is not `rungate`.
here=$(dirname "$0")
${RUNGATE:-rungate} run "$here/mixer" --sim &
mixer=$!
${RUNGATE:-rungate} run "$here/pump-house" --sim &
pump_house=$!
trap 'kill "$mixer" "$pump_house" 2>/dev/null; wait' INT TERM HUP
wait

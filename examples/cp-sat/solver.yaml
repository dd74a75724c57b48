version: 1
kind: exact
command: [python3, cp_sat.py]

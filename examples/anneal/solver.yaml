version: 1
kind: heuristic
format: plain
build: [g++, -O2, -std=c++17, -o, anneal, anneal.cpp]
command: [./anneal]
files: [anneal.cpp]

#!/bin/sh
# Prints the kinds of processor whose code runs here, best first. Code that is compiled for one exact
# model would be compiled again on any other.
for feature in avx2 bmi2 fma movbe f16c; do
    grep -qw "$feature" /proc/cpuinfo || { echo generic; exit; }
done
echo x86-64-v3
echo generic

#!/bin/sh
# Prints the instance of Theorem 4 for the given n: gnf needs 3n - 1 bins, and n + 1 suffice.
n=${1:?give n, such as 5}
echo name,group,size,capacity
for i in $(seq $((2 * n))); do
    echo "large$i,,$((3 * n - 1)),$((6 * n))"
    echo "small$i,,3,"
done
for i in $(seq "$n"); do echo "a$i,a,2,"; done

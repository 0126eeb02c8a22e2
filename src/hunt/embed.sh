#!/bin/sh
# Prints a table of embedded.h, in C.
#
# usage: embed.sh TABLE FILE...
set -eu
echo "const struct embedded_file $1[] = {"
shift
for file; do
    bytes=$(od -An -v -tu1 "$file")
    echo "{\"${file##*/}\", (const unsigned char[]){"
    echo "$bytes" | sed 's/[0-9][0-9]*/&,/g'
    echo "0}, $(wc -c <"$file")},"
done
echo "{NULL, NULL, 0}};"

echo "arguments: $*"
cat
case $CHANGE in noise) echo 1.0004 ;; fault) echo 1.5 ;; *) echo 1.0000 ;; esac

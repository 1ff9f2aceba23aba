# Prints the complementary strand of the sequence on stdin.
tr ACGTacgt TGCAtgca

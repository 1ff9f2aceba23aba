print "from Perl\n"; warn "diverged\n" if $ENV{CHANGE} eq "fault";

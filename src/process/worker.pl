# Starts tests one at a time for perl-launcher.ts. Forking this costs far less than forking Node.
# A message, either way, is a letter, a 32-bit length and a body.
#   In:  E environment, R run, T terminate, K kill. The end of the input means that the parent is gone.
#   Out: P process group, 1 stdout, 2 stderr, X wait status,
#        D done, with s if a process that we cannot kill holds the output, and r if stdin was read to its end.
# It loads no module, so a minimal Perl is enough and it starts at once.
my ($prctl) = @ARGV;
my ($inbox, $outbox, $group) = ('', '', 0);
my ($EINTR, $WNOHANG, $PR_SET_CHILD_SUBREAPER) = (4, 1, 36);
$0 = 'test launcher';

# On Linux, orphans become our children, even those that left the process group.
my $adopts_orphans = $prctl && syscall($prctl + 0, $PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) == 0;

# Cheaper still is no fork at all: a resident shell, the leader of $group, runs one simple command after
# another. It stays only while they leave no process behind, which takes the list of our children to tell.
my ($resident, $child_list);
my $allows_resident =
  $adopts_orphans && readlink('/proc/self') == $$ && open $child_list, '<', "/proc/$$/task/$$/children";

# Unlike an ignored signal, a handler is not inherited by the test. CHLD only has to interrupt select.
$SIG{CHLD} = sub { };
$SIG{$_} = \&quit for qw(HUP INT PIPE TERM);

sub quit { end_all(); exit 0 }

sub post { $outbox .= pack 'a N/a*', @_ }

sub write_all {
  my ($handle, $bytes) = @_;
  while (length $bytes) {
    my $written = syswrite $handle, $bytes;
    substr($bytes, 0, $written, '') if $written;
    quit() unless defined $written or $! == $EINTR;
  }
}

sub flush { write_all(\*STDOUT, $outbox); $outbox = '' }

sub read_inbox {
  my $length = sysread STDIN, $inbox, 65536, length $inbox;
  quit() if defined $length ? $length == 0 : $! != $EINTR;
}

sub take_message {
  return if length $inbox < 5;
  my $size = 5 + unpack 'x N', $inbox;
  return length $inbox < $size ? () : unpack 'a N/a*', substr($inbox, 0, $size, '');
}

# NAME=VALUE sets a variable, and NAME removes it.
sub change_environment { /(.+?)=(.*)/s ? ($ENV{$1} = $2) : delete $ENV{$_} for @_ }

sub new_pipe { pipe my $reader, my $writer or die "cannot make a pipe: $!\n"; return ($reader, $writer) }

sub children {
  if ($allows_resident) {
    sysseek $child_list, 0, 0;
    sysread $child_list, my $pids, 65536;
    return split ' ', $pids;
  }
  opendir my $proc, '/proc';
  return grep {
    my $stat;
    /^\d/ and open($stat, '<', "/proc/$_/stat") and readline($stat) =~ /.*\) . (\d+)/s and $1 == $$
  } readdir $proc;
}

sub end_all {
  kill 'KILL', -$group if $group;
  ($group, $resident) = (0, undef);
  # Bounded, as a process that is stuck in the kernel or owned by another user cannot be killed.
  for my $round (1 .. 200) {
    my $reaped;
    1 while ($reaped = waitpid -1, $WNOHANG) > 0;
    return if $reaped < 0 or not $adopts_orphans;
    kill 'KILL', children();
    select undef, undef, undef, 0.002;
  }
}

# Starts the shell as the leader of a new process group.
sub start_shell {
  my ($test, $stdin_mode, $stdin, $stdout, $stderr, @arguments) = @_;
  end_all();
  my $pid = fork // die "cannot fork: $!\n";
  if ($pid == 0) {
    setpgrp 0, 0;
    open STDOUT, '>&', $stdout;
    open STDERR, '>&', $stderr;
    change_environment(@{ $test->{environment} });
    chdir $test->{cwd} and open STDIN, $stdin_mode, $stdin and exec { $test->{shell} } $test->{shell}, @arguments;
    syswrite STDERR, "cannot start the command: $!\n";
    exit 126;
  }
  setpgrp $pid, $pid;
  $group = $pid;
}

sub is_resident_alone { return $resident && join(' ', children()) eq $group && waitpid($group, $WNOHANG) == 0 }

sub ask_resident {
  my ($test, @ends) = @_;
  my $setting = join "\0", $test->{cwd}, (stat $test->{cwd})[ 0, 1 ], @{ $test->{environment} };
  unless (is_resident_alone() and $resident->{setting} eq $setting) {
    my ($script, $orders) = new_pipe();
    my ($statuses, $status_end) = new_pipe();
    open my $nowhere, '>', '/dev/null';
    start_shell($test, '<&', $script, $status_end, $nowhere);
    $resident = { setting => $setting, orders => $orders, statuses => $statuses };
  }
  (my $stdin = $test->{stdin}) =~ s/'/'\\''/g;
  my ($out, $err) = map { "/proc/$$/fd/" . fileno $_ } @ends;
  my $outputs = @ends == 1 ? ">$out 2>&1" : ">$out 2>$err";
  write_all($resident->{orders}, "hash -r; { $test->{command}; } $outputs <'$stdin'; echo \$?\n");
}

sub run {
  my (%test, %pipes, @ends, $input);
  (@test{qw(command shell flags cwd stdin merge simple measure)}, @{ $test{environment} }) = split /\0/, shift, -1;
  ($pipes{$_}, $ends[ $_ - 1 ]) = new_pipe() for $test{merge} ? 1 : (1, 2);
  undef $input unless $test{measure} and open $input, '<', $test{stdin};
  if ($test{simple} and not $input and $allows_resident and -r $test{stdin} and -x $test{cwd}) {
    ask_resident(\%test, @ends);
  } else {
    my @stdin = $input ? ('<&', $input) : ('<', $test{stdin});
    start_shell(\%test, @stdin, @ends[ 0, -1 ], split(' ', $test{flags}), $test{command});
    @ends = ();
  }
  post('P', $group);
  my $was_signalled = relay(\%pipes, \@ends);
  end_all() if $was_signalled or not is_resident_alone();
  post('D', (%pipes && !$adopts_orphans ? 's' : '') . ($input && !sysread($input, my $byte, 1) ? 'r' : ''));
  flush();
}

# $ends are the writing ends that a resident shell opens through /proc. They close when the command ends.
sub relay {
  my ($pipes, $ends) = @_;
  my ($exited, $signal, $last_reads, $pause) = (0, '', 0, 0.001);
  my $statuses = $resident && $resident->{statuses};
  my $note_exit = sub { post('X', shift); ($exited, $statuses, @$ends) = (1, undef) };
  while (1) {
    while (not $exited and (my $reaped = waitpid -1, $WNOHANG) > 0) { $note_exit->($?) if $reaped == $group }
    return $signal if $exited and not %$pipes;
    while (my ($order) = take_message()) {
      $signal = $order eq 'K' || $signal eq 'KILL' ? 'KILL' : 'TERM';
      kill $signal, -$group;
      kill $signal, $group if $signal eq 'KILL' and not $exited;
    }

    my $watched = '';
    vec($watched, $_, 1) = 1 for 0, map { fileno $_ } values %$pipes, $statuses || ();
    my $ready = select my $readable = $watched, undef, undef, $statuses && $pause < 0.01 ? 0.01 : $pause;
    return $signal if $signal eq 'KILL' and $exited and ($ready == 0 or ++$last_reads > 64);
    # A short test is reported in one write.
    $pause *= 2 if $ready == 0 and $pause < 0.05;
    flush() if $pause > 0.01 or $exited and $ready == 0;
    next if $ready <= 0;

    read_inbox() if vec $readable, 0, 1;
    for my $stream (grep { vec $readable, fileno $pipes->{$_}, 1 } keys %$pipes) {
      my $length = sysread $pipes->{$stream}, my $chunk, 65536;
      if ($length) { post($stream, $chunk) } elsif (defined $length) { delete $pipes->{$stream} }
    }
    if ($statuses and vec $readable, fileno $statuses, 1) {
      my $length = sysread $statuses, my $code, 16;
      if ($length) { $note_exit->($code << 8) } elsif (defined $length) { undef $statuses }
    }
    flush() if length $outbox > 32768;
  }
}

while (1) {
  my ($order, $body) = take_message();
  if    (not defined $order) { read_inbox() }
  elsif ($order eq 'E')      { change_environment(split /\0/, $body, -1) }
  elsif ($order eq 'R')      { run($body) }
}

# Starts tests one at a time for perl-launcher.ts. Forking this costs far less than forking Node.
# A message, either way, is a letter, a 32-bit length and a body.
#   In:  E environment, R run, T terminate, K kill. The end of the input means that the parent is gone.
#   Out: P pid, 1 stdout, 2 stderr, X wait status, D done.
# It loads no module, so a minimal Perl is enough and it starts at once.
my ($shell, $prctl) = @ARGV;
my ($inbox, $outbox, $group) = ('', '', 0);
$0 = 'test launcher';

# On Linux, PR_SET_CHILD_SUBREAPER makes orphans ours, even those that left the process group.
my $adopts_orphans = $prctl && syscall($prctl + 0, 36, 1, 0, 0, 0) == 0;

# Unlike an ignored signal, a handler is not inherited by the test. CHLD only has to interrupt select.
$SIG{CHLD} = sub { };
$SIG{$_} = \&quit for qw(HUP INT PIPE TERM);

sub quit { end_all(); exit 0 }

sub post { $outbox .= pack 'a N/a*', @_ }

sub flush {
  while (length $outbox) {
    my $written = syswrite STDOUT, $outbox;
    substr($outbox, 0, $written, '') if $written;
    quit() unless defined $written or $! == 4;    # EINTR
  }
}

sub read_inbox {
  my $length = sysread STDIN, $inbox, 65536, length $inbox;
  quit() if defined $length ? $length == 0 : $! != 4;
}

sub take_message {
  return if length $inbox < 5;
  my $size = 5 + unpack 'x N', $inbox;
  return length $inbox < $size ? () : unpack 'a N/a*', substr($inbox, 0, $size, '');
}

sub add_to_environment { while (my ($name, $value) = splice @_, 0, 2) { $ENV{$name} = $value } }

sub children {
  return map { m{(\d+)} } grep {
    my $stat;
    open($stat, '<', $_) and readline($stat) =~ /.*\) . (\d+)/s and $1 == $$
  } do { opendir my $proc, '/proc'; map { "/proc/$_/stat" } grep { /^\d/ } readdir $proc };
}

sub end_all {
  kill 'KILL', -$group if $group;
  $group = 0;
  # Bounded, as a process that is stuck in the kernel or owned by another user cannot be killed.
  for (1 .. 200) {
    my $reaped;
    1 while ($reaped = waitpid -1, 1) > 0;
    return if $reaped < 0 or not $adopts_orphans;
    kill 'KILL', children();
    select undef, undef, undef, 0.002;
  }
}

sub run {
  my ($command, $cwd, $stdin, $merge, @environment) = split /\0/, shift, -1;
  my ($out, $out_end, $err, $err_end);
  pipe $out, $out_end and ($merge or pipe $err, $err_end) or die "cannot make a pipe: $!\n";
  my $pid = fork // die "cannot fork: $!\n";
  if ($pid == 0) {
    setpgrp 0, 0;
    open STDOUT, '>&', $out_end;
    open STDERR, '>&', $merge ? $out_end : $err_end;
    add_to_environment(@environment);
    chdir $cwd and open STDIN, '<', $stdin and exec { $shell } $shell, '-c', $command;
    syswrite STDERR, "cannot start the command: $!\n";
    exit 126;
  }
  setpgrp $pid, $pid;
  $group = $pid;
  close $out_end;
  close $err_end unless $merge;
  post('P', $pid);
  relay($pid, 1 => $out, $merge ? () : (2 => $err));
  end_all();
  post('D', '');
  flush();
}

sub relay {
  my ($pid, %pipes) = @_;
  my ($exited, $killed, $last_reads, $pause) = (0, 0, 0, 0.001);
  while (1) {
    while (not $exited and (my $reaped = waitpid -1, 1) > 0) {
      post('X', $?), $exited = 1 if $reaped == $pid;
    }
    return if $exited and not %pipes;
    while (my ($order) = take_message()) {
      $killed = 1 if $order eq 'K';
      my $signal = $killed ? 'KILL' : 'TERM';
      kill $signal, -$pid;
      kill $signal, $pid if $killed and not $exited;
    }

    my $watched = '';
    vec($watched, $_, 1) = 1 for 0, map { fileno $_ } values %pipes;
    my $ready = select my $readable = $watched, undef, undef, $pause;
    return if $killed and $exited and ($ready == 0 or ++$last_reads > 64);
    # A short test is reported in one write.
    $pause *= 2 if $ready == 0 and $pause < 0.05;
    flush() if $pause > 0.01 or $exited and $ready == 0;
    next if $ready <= 0;

    read_inbox() if vec $readable, 0, 1;
    for my $stream (grep { vec $readable, fileno $pipes{$_}, 1 } keys %pipes) {
      my $length = sysread $pipes{$stream}, my $chunk, 65536;
      if ($length) { post($stream, $chunk) } elsif (defined $length) { delete $pipes{$stream} }
    }
    flush() if length $outbox > 32768;
  }
}

while (1) {
  my ($order, $body) = take_message();
  if    (not defined $order) { read_inbox() }
  elsif ($order eq 'E')      { add_to_environment(split /\0/, $body, -1) }
  elsif ($order eq 'R')      { run($body) }
}

# One broken genome must not stop the others.
keep-going: true
# After a crash or a power cut, redo the jobs that were under way.
rerun-incomplete: true
# The jobs are many and alike, so solving for the best order only costs time.
scheduler: greedy

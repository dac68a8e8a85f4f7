core 0 0 : N
cache 0 35 : N
dsp 45 0 DIMS = (30, 30)
codec 45 35 DIMS = (30, 20)
timer 0 60 : N
in 0 70
out 80 10

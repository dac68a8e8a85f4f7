// One simulation in both formats: in 4 cycles, `a` toggles twice and `d[1]` once, and `u/n.x` is the inverse of `a`.
export const VCD = String.raw`$timescale 1 ns $end
$scope module bench $end
$var reg 1 & a $end
$scope module dut $end
$var wire 1 ! clk $end
$var wire 1 " a $end
$var wire 2 # d [1:0] $end
$var real 64 ' level $end
$scope module u $end
$var wire 1 $ \n.x $end
$upscope $end
$upscope $end
$upscope $end
$enddefinitions $end
#10
$dumpvars 0! 0" b0 # 1$ 0& r1.5 ' $end
#11 1!
#12 0! 1" 0$
#13 1!
#14 0! 0" 1$ b10 #
#15 1!
#16 0!
#17 1!
#18 0!
`;

export const SAIF = String.raw`// From a simulation.
(SAIFILE
(SAIFVERSION "2.0") (DIRECTION "backward") (DESIGN ) (DIVIDER . ) (TIMESCALE 1 ns) (DURATION 8)
(INSTANCE bench
  (NET (a (T0 8) (T1 0) (TC 0)))
  (INSTANCE "top" dut
    (PORT (clk (T0 4) (T1 4) (TC 8) (IG 0)) (a (T0 6) (T1 2) (TC 2)))
    (NET (d\[1\] (T0 4) (T1 4) (TC 1)) (d[0] (T0 8) (T1 0) (TC 0)))
    (INSTANCE u (NET (n\.x (T0 2) (T1 6) (TC 2))))
  )
))
`;

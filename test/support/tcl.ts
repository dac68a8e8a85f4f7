// Scripts for the Tcl interpreter, and an SDC file that uses most commands.
import { NO_HOST } from "../../src/formats/sdc/index.js";
import { createInterpreter } from "../../src/formats/sdc/tcl/index.js";

/** The status and the value of a script, as in "0 3". Of an error, only the status. */
export const caught = (script) =>
  `set status [catch {${script}} value]; if {$status == 1} {set value ""}; list $status $value`;

export const runTcl = (script) => createInterpreter(NO_HOST, () => undefined).runFile({ file: "a.tcl", text: script });

export const SCRIPTS = String.raw`
list [expr 7/2] [expr -7/2] [expr -7%3] [expr 7/2.] [expr 2**70] [expr -2**2] [expr 2**-1] [expr 010+0x10]
list [expr 1e3] [expr 1e17] [expr 1e-5] [expr 0.1+0.2] [expr {1.50}] [expr round(-2.5)] [expr int(3.9)] [expr max(1,2.0)]
list [expr {0 && [error x]}] [expr {1 ? "a" : [error x]}] [expr {"b" in {a b}}] [expr {"1.0" == 1}] [expr {"1.0" eq 1}]
expr 1/0
expr {1 +}
set s 0; for {set i 0} {$i < 9} {incr i} {if {$i == 2} continue elseif {$i > 5} break; incr s $i}; set s
foreach {a b} {1 2 3} c {x y z} {lappend r $a-$b-$c}; set r
set i 0; while {[incr i] < 4} {append w $i}; set w
list [switch -glob abc {x* {list 1} a* - b* {list 2} default {list 3}}] [switch -regexp -- q {^a {list 1} default {list 3}}]
proc f {a {b 2} args} {return "$a|$b|$args"}; list [f 1] [f 1 3 4 {5 6}] [catch f]
proc g {n} {upvar $n v; global top; set v $top; uplevel {set u 4}}; set top 3; g x; list $x $u
array set m {a 1 b 2}; set k b; set m(c) 3; unset m(a); list $m($k) [lsort [array names m]] [info exists m(a)] [array size m]
set d [dict create a 1]; dict set d b c 2; dict incr d a; dict lappend d l x y; list $d [dict get $d b c] [dict exists $d z]
list {*}{a {b c}} {} a\ b \{ {$x} a\] "a\"b" #x [list #x] a\\
list [lindex {a {b c}} 1 end] [lrange {a b c d} 1 end-1] [linsert {a b} end c] [lreplace {a b c} 1 1] [lreverse {a b}]
list [lsearch {aa ab} *b] [lsearch -all -inline -not -exact {a b a} a] [lsort -integer -decreasing {2 10 1}] [lsort -dictionary {a10 a9 B1}]
list [split a/b//c /] [join {a {b c}} ,] [concat { a } {} b] [lassign {1 2 3} p q] $q [lmap x {1 2} {expr $x*2}] [lrepeat 2 a]
list [string map {a 1 ab 2} abab] [string range hello 1 end-1] [string first l hello] [string trim xxaxx x] [string toupper a]
list [string match {d[a-c]t?\[*} {data[3]}] [string is double 1e3] [string is integer -strict ""] [string equal -nocase A a]
format {%5.2f|%-4d|%03d|%x|%s|%e|%g|%g|%.0f|%+d|%%} 3.14159 7 -5 255 a 1234.5 0.0001 1e6 2.5 3
list [regexp {^(\w+)\[(\d+)\]$} {data[12]} all bus bit] $bus $bit [regexp -inline {a|ab} ab] [regexp -all -inline {\d+} a1b22]
list [regsub -all {[aeiou]} banana {<&>}] [regsub {(a+?)(n)} baan {\2\1}] [regsub -all x* abc -] [regexp {[[:upper:]]{2,}} aBC]
set v 2; list [subst {$v [incr v] \x41}] [subst -nocommands {$v [x]}] [eval list a {b c}] [catch {error boom} e] $e
list [file join a /b c] [file dirname a/b/c.sdc] [file dirname c] [file tail a/b.c] [file rootname a.b/c.d] [file extension c.d]
`
  .trim()
  .split("\n");

/** For `randomNetlist`, in ps and pF. */
export const FULL_SDC = `set period 1000
create_clock -name clk -period $period [get_ports clk]
create_clock -name {v [x] $y} -period [expr 2 * $period]
set outside [get_clocks v*]
set_clock_latency -source 30 $outside
set_clock_uncertainty -setup 15 clk
set_clock_uncertainty -hold 7 clk
set_propagated_clock clk
foreach port [get_ports {a b}] {
  set_input_delay -clock $outside -max 70 $port
  set_input_delay -clock $outside -min 5 $port
}
set_output_delay -clock clk 50 [all_outputs]
set_driving_cell -lib_cell INV -input_transition_rise 20 [get_ports a]
set_load 0.01 z
set_timing_derate -late 1.05
set_timing_derate -late -cell_delay 1.2 [get_lib_cells */XOR2]
set_multicycle_path 2 -setup -from [get_cells r1]
set_multicycle_path 1 -hold -from [get_cells r1]
set_false_path -from [get_pins r2/CK] -through [get_pins g20/Y] -to [get_pins r*/D]
set_max_delay 2900 -to [get_cells r3]
set_min_delay 40 -to [get_cells r4]
set_disable_timing -from A -to Y [get_cells g7]
set_max_fanout 8 [current_design]
`;

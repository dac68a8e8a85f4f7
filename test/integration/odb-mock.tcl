# Stands in for the parts of OpenROAD's database that openroad-domains.tcl uses, as its own code was seen to behave: a global
# connection goes by an instance's own region and not by its group, skips what is not to be touched, and without -force
# leaves a connected pin alone. A test calls add_instance for each cell, and print_pins at the end.
namespace eval ord {
  proc get_db_block {} { return ::block }
  proc microns_to_dbu {length} { expr {round(1000 * $length)} }
}
namespace eval odb {
  proc dbRegion_create {block name} { make Region $name }
  proc dbGroup_create {region name} { make Group $name }
  proc dbNet_create {block name} { make Net $name }
  proc dbBox_create {region args} { lappend ::boxes $args }
}

proc make {kind name} {
  if {[info exists ::objects($kind,$name)]} { error "there is a $kind $name already" }
  set ::objects($kind,$name) [interp alias {} object[incr ::count] {} $kind $name]
}
proc block {method {name ""}} {
  if {$method eq "getInsts"} { return [lmap name [array names ::cells] { set ::objects(Inst,$name) }] }
  set key [string range $method 4 end],$name
  expr {[info exists ::objects($key)] ? $::objects($key) : "NULL"}
}
proc Region {name method argument} { if {$method eq "addInst"} { dict set ::cells([$argument getName]) region $name } }
proc Group {name method inst} { dict set ::cells([$inst getName]) getGroup $name }
proc Net {name method args} { return $name }
proc Inst {name method args} {
  switch $method {
    getName { return $name }
    getMaster { return $::objects(Inst,$name) }
    setDoNotTouch { dict set ::cells($name) isDoNotTouch [lindex $args 0] }
    setPlacementStatus { dict set ::cells($name) status [lindex $args 0] }
    findITerm { interp alias {} object[incr ::count] {} ITerm $name [lindex $args 0] }
    default { dict get $::cells($name) $method }
  }
}
proc ITerm {name pin method {net ""}} {
  if {[dict get $::cells($name) isDoNotTouch]} { error "$name is not to be touched" }
  if {$method eq "connect"} { dict set ::cells($name) pins $pin [$net getName] }
}

proc add_global_connection {args} { lappend ::rules [dict merge {-region ""} $args] }
proc global_connect {args} {
  foreach rule $::rules {
    foreach {name cell} [array get ::cells] {
      if {[dict get $cell isDoNotTouch] || [dict get $rule -region] ni [list "" [dict get $cell region]]} continue
      dict for {pin net} [dict get $cell pins] {
        if {[regexp [dict get $rule -pin_pattern] $pin] && ($net eq "" || "-force" in $args)} {
          dict set ::cells($name) pins $pin [dict get $rule -net]
        }
      }
    }
  }
}

proc add_instance {name x y height isBlock isDoNotTouch pins} {
  make Inst $name
  set ::cells($name) [list getLocation [list $x $y] getHeight $height isBlock $isBlock isDoNotTouch $isDoNotTouch \
    isPlaced 1 getGroup NULL region none pins [concat {*}[lmap pin $pins { list $pin "" }]]]
}
proc print_pins {} {
  foreach {name cell} [array get ::cells] {
    dict for {pin net} [dict get $cell pins] { puts "$net $name/$pin [dict get $cell getGroup]" }
  }
}

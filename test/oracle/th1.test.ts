import { expect, it } from "vitest";
import { fossil } from "../support/fossil.ts";
import { describeWith } from "../support/programs.ts";
import { runTh1 } from "../support/skin.ts";

const SCRIPTS = {
  words: String.raw`
    set x {a {b} $c [d]}
    set a 1; set x "$a\x41\n\t[set a]"
    set x a{b c}
    set x {a}b
    set x "a"b
    set a_b 1; set x $a_b:c
    set s http; set h x; set u $s$h/
    set a(k) 5; set i k; set x $a($i)
    set x [set y [list a b]]; # a comment
    set x "a
    set x {a
    set x [a
    set x $
    nonesuch 1`,
  variables: `
    set
    set x
    set a(1) 2; set a
    set a 1; set a(1) 2
    set a(x) 1; list [array exists a] [info exists a] [info exists a(y)] [array names a] [array exists b]
    set x 1; unset x; info exists x
    unset x
    set a(1+1) x; info exists a(2)
    proc f {} {upvar x y; set y 3}; f; set x
    proc g {} {upvar #0 x y; set y 3}; proc f {} g; f; set x
    proc f {} {uplevel {set x 4}}; f; set x
    proc f {} {set ::x 4}; f; set x
    set x 1; proc f {} {info exists x}; f
    uplevel 3 {set x 1}`,
  expressions: `
    expr {7/2}
    expr {7/2.0}
    expr {3*0.001}
    expr {-7/2 + -7%2}
    expr {1.0+2}
    expr {100/3.0}
    expr {0.0001*1}
    expr {1000000.0*1000000}
    expr {100000.0*100000}
    expr {0x10+0b11+0o7+010}
    expr {2-1-1}
    expr {2+3*4<<1}
    expr {(2+3)*- -4}
    expr {1|2^3&6}
    expr {~5 + !0 + !7}
    expr {1<2 == 2>=2}
    expr {{a b} eq "a b" && "a" ne "b" || 0}
    set n 0; expr {0 && [set n 1]}; set n
    expr {""+1}
    expr 1/0
    expr 1%0
    expr {1.5%2}
    expr {"a"=="b"}
    expr {abc eq abc}
    expr {1 +}
    expr {(1+2}
    expr {1 ? 2 : 3}
    expr 1 + 2`,
  control: `
    if 0 {set x 1} elseif 0 {set x 2} else {set x 3}
    if 0 {set x 1} {set x 2}
    if {""} {set x 1} else {set x 2}
    if {"a"} {set x 1}
    for {set i 0} {$i<9} {set i [expr $i+1]} {if {$i==1} continue; if {$i==4} break; puts $i}; list
    foreach {a b} {1 2 3 4 5} {puts $b$a}; list
    proc f {a {b 2} args} {list $a $b $args}; list [f 1] [f 1 2 3 4]
    proc f {a {b 2} args} {}; f
    proc f {n} {if {$n<2} {return 1}; expr {$n*[f [expr {$n-1}]]}}; f 10
    list [catch {error x} m] $m [catch break] [catch continue] [catch {return 1}] [catch {set y 2} m] $m
    catch {return -code 1 x}
    catch {tclEval {info patchlevel}}
    rename set s; s x 1
    rename nope x`,
  lists: String.raw`
    list a {b c} {} "d{" {$x} a\"b {a;b} {[x]} a\\b "a}b{"
    list [lindex {a b} 1] [lindex {a b} 5] [lindex {a b} -1] [lindex {a\x41 b} 0]
    lindex {a b} end
    llength {a "b c" {d e} [x y] $z}
    llength {a;b #c}
    llength "a {b"
    list [lsearch {a b c} c] [lsearch {a b} z]
    lappend x a {b c}; lappend x d`,
  strings: `
    list [string range abcdef 2 end] [string range abcdef -3 100] [string range abc 2 1]
    string range abcdef 1 end-1
    list [string index abc end] [string index abc 7] [string length é] [string range aéb 1 2]
    list [string first "" abc] [string first b ébcb] [string last b abcb] [string last z a]
    list [string compare a c] [string compare abc a] [string compare a a]
    list [string is integer 12] [string is integer 1.5] [string is double 1.5] [string is alnum a_1]
    string is list "a {"
    string is foo 1
    list [string repeat ab 3] [string trim "  a "] [string trimleft " a "] [string trimright " a "]
    list [string match {a[bc]*} abz] [string match a? a] [string match {/wiki[/?#]*} /wiki?name=A/]
    string tolower A
    list [regexp {^a.c$} abc] [regexp -nocase -- A a] [regexp {^(ab|c)+\\d{2}$} abc1]
    list [glob_match {*.c,*.h} a.h] [glob_match -one -- {*.c,*.h} a.h]`,
  pages: String.raw`
    puts {<a & "b">}; html <i>; list
    htmlize {<a href="x">'&}
    httpize {a b/c?é~_.-$:'*}
    encode64 abcé
    list [linecount "a\nb\nc" 10 1] [linecount "a\nb\nc\nd\n" 3 1] [linecount "" 10 4]
    set n a; combobox n {a {b <c}} 3; list
    enable_output 0; puts a; enable_output 1; puts b; list
    enable_htmlify 0; puts <; enable_htmlify
    captureTh1 {puts <a; html <b>}
    set v <; render {a $v $<v> $ $1 [x] \n <th1>puts x</th1>}; list
    setParameter a c; list [getParameter a] [getParameter b d]
    list [tclReady] [hasfeature markdown] [hasfeature nonesuch] [globalState user x]`,
};

describeWith(["fossil"], "TH1 beside stock Fossil", () => {
  it.each(Object.keys(SCRIPTS))("gives the same output, results and errors for %s", (topic) => {
    for (const script of SCRIPTS[topic].trim().split(/\n\s*/)) {
      expect.soft(runTh1(script), script).toBe(fossil(["test-th-eval", script]).replace(/\n$/, ""));
    }
  });
});

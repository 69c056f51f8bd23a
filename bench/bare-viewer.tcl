# The least that a Tk viewer can do: put a file into a text widget.
wm geometry . 896x819
pack [frame .fRmain] -fill both -expand 1
pack [text .fRmain.text -font {{DejaVu Sans Mono} -14 bold} -wrap none] -fill both -expand 1
.fRmain.text insert end [read [open [lindex $argv 0]]]

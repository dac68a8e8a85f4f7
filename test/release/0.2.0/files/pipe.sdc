create_clock -name clk -period 600 [get_ports clk]
set_clock_uncertainty 10 [get_clocks clk]
set_input_delay -clock clk 50 [get_ports din]
set_output_delay -clock clk 50 [all_outputs]

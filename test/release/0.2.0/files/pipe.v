// The deep stages need the high supply, and the shallow ones can do with the low one.
module shallow (clk, a, y);
  input clk, a;
  output y;
  wire n0_0, n0_1, n0_2, n1_0, n1_1, n1_2, n2_0, n2_1, n2_2, n3_0, n3_1;
  DFF r0 (.CK(clk), .D(a), .Q(n0_0));
  INV g0_0 (.A(n0_0), .Y(n0_1));
  NAND g0_1 (.A(n0_1), .B(n0_0), .Y(n0_2));
  DFF r1 (.CK(clk), .D(n0_2), .Q(n1_0));
  INV g1_0 (.A(n1_0), .Y(n1_1));
  NAND g1_1 (.A(n1_1), .B(n0_0), .Y(n1_2));
  DFF r2 (.CK(clk), .D(n1_2), .Q(n2_0));
  INV g2_0 (.A(n2_0), .Y(n2_1));
  NAND g2_1 (.A(n2_1), .B(n0_0), .Y(n2_2));
  DFF r3 (.CK(clk), .D(n2_2), .Q(n3_0));
  INV g3_0 (.A(n3_0), .Y(n3_1));
  NAND g3_1 (.A(n3_1), .B(n0_0), .Y(y));
endmodule

module deep (clk, a, y);
  input clk, a;
  output y;
  wire n0_0, n0_1, n0_2, n0_3, n0_4, n0_5, n0_6, n0_7, n0_8, n0_9;
  DFF r0 (.CK(clk), .D(a), .Q(n0_0));
  INV g0_0 (.A(n0_0), .Y(n0_1));
  NAND g0_1 (.A(n0_1), .B(n0_0), .Y(n0_2));
  INV g0_2 (.A(n0_2), .Y(n0_3));
  NAND g0_3 (.A(n0_3), .B(n0_0), .Y(n0_4));
  INV g0_4 (.A(n0_4), .Y(n0_5));
  NAND g0_5 (.A(n0_5), .B(n0_0), .Y(n0_6));
  INV g0_6 (.A(n0_6), .Y(n0_7));
  NAND g0_7 (.A(n0_7), .B(n0_0), .Y(n0_8));
  INV g0_8 (.A(n0_8), .Y(n0_9));
  NAND g0_9 (.A(n0_9), .B(n0_0), .Y(y));
endmodule

module pipe (clk, din, dout);
  input clk, din;
  output dout;
  wire first, second, third;
  shallow fetch (.clk(clk), .a(din), .y(first));
  deep decode (.clk(clk), .a(first), .y(second));
  shallow queue (.clk(clk), .a(second), .y(third));
  deep execute (.clk(clk), .a(third), .y(dout));
endmodule

// Long division, one bit of the quotient a clock. It truncates. The divisor must hold still until it is done.

module divider #(parameter DIVIDEND_BITS = 16, DIVISOR_BITS = 9) (
  input                          clock, start,
  input      [DIVIDEND_BITS-1:0] dividend,
  input      [DIVISOR_BITS-1:0]  divisor,
  output reg [DIVIDEND_BITS-1:0] quotient,  // the dividend leaves at the top as the result enters below
  output                         done
);
  reg [DIVISOR_BITS-1:0]            remainder;
  reg [$clog2(DIVIDEND_BITS+1)-1:0] bits_left;

  wire [DIVISOR_BITS:0] trial = {remainder, quotient[DIVIDEND_BITS-1]};
  wire                  fits = trial >= divisor;
  assign done = bits_left == 0;

  always @(posedge clock)
    if (start) begin
      remainder <= 0;
      quotient <= dividend;
      bits_left <= DIVIDEND_BITS;
    end else if (!done) begin
      remainder <= fits ? trial - divisor : trial;
      quotient <= {quotient[DIVIDEND_BITS-2:0], fits};
      bits_left <= bits_left - 1;
    end
endmodule

// Counts a frame by saturation. In the blanking it sums and clears the bins, and divides for the next frame's gain.

module histogram_gain #(parameter L = 12, G = 8, PIXELS = 1, BUDGET = 0) (
  input              clock, reset, frame, valid,
  input      [L-1:0] red, green, blue,
  output reg [G+1:0] gain
);
  localparam COUNT_BITS = $clog2(PIXELS + 1);
  localparam [G+7:0] DIVIDEND = 255 << G, LOWEST = 1 << G, HIGHEST = 2 << G;
  localparam CLEARING = 0, WAITING = 1, COUNTING = 2, SUMMING = 3, STARTING = 4, DIVIDING = 5;

  wire [L-1:0] upper = red > green ? red : green, lower = red > green ? green : red;
  wire [L-1:0] spread = (blue > upper ? blue : upper) - (blue < lower ? blue : lower);

  reg [2:0]            step;
  reg [COUNT_BITS-1:0] counts [0:255];
  reg [COUNT_BITS-1:0] sum;       // of the bins above the cursor
  reg [7:0]            cursor;    // runs from 255 down, and so ends at 255 again
  reg [7:0]            boundary;  // N: the last bin that the sum entered within the budget

  wire                  sweeping = step == CLEARING || step == SUMMING;
  wire [7:0]            bin = sweeping ? cursor : spread[L-1 -: 8];
  wire [COUNT_BITS-1:0] count = counts[bin];
  always @(posedge clock) if (sweeping || valid) counts[bin] <= sweeping ? 0 : count + 1;

  wire [G+7:0] quotient;
  wire         done;
  divider #(.DIVIDEND_BITS(G + 8), .DIVISOR_BITS(9)) division (
    .clock(clock), .start(step == STARTING), .dividend(DIVIDEND), .divisor(boundary + 9'd1),
    .quotient(quotient), .done(done)
  );

  always @(posedge clock) begin
    if (sweeping) cursor <= cursor - 1;
    sum <= step == SUMMING ? sum + count : 0;
    case (step)
      CLEARING: if (cursor == 0) step <= WAITING;
      WAITING:  if (frame) step <= COUNTING;
      COUNTING: if (!frame) step <= SUMMING;
      SUMMING: begin
        if (sum <= BUDGET) boundary <= cursor;
        if (cursor == 0) step <= STARTING;
      end
      STARTING: step <= DIVIDING;
      DIVIDING: if (done) begin
        gain <= quotient < LOWEST ? LOWEST : quotient > HIGHEST ? HIGHEST : quotient;
        step <= WAITING;
      end
    endcase
    if (reset) begin
      step <= CLEARING;
      cursor <= 255;
      gain <= LOWEST;
    end
  end
endmodule

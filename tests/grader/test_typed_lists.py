"""Lists, matrices, sets, words and digit strings as students type them."""

# ruff: noqa: E501

from tests.grader.typed import assert_verdicts, verdicts

LISTS = r"""
[1, -2, 3]
  + [1,-2,3]   (1, -2, 3)   1,-2,3   1, -2, 3   1;-2;3   1; -2; 3   1 -2 3   [1 -2 3]   [ 1  -2  3 ]   (1 -2 3)   {1,-2,3}   <1,-2,3>   ⟨1, −2, 3⟩
  + [1;-2;3]   [[1],[-2],[3]]   [[1,-2,3]]   1⏎-2⏎3   1⏎-2⏎3⏎   1,⏎-2,⏎3   1⇥-2⇥3   [1,-2,3,]   [1,-2,3].   1, -2, 3.   [1,-2,3];   1, -2 and 3
  + [1,-2,3]^T   (1,-2,3)^T   [1 -2 3]'   (1, −2, 3)ᵀ   [1,-2,3]^{T}   (1,-2,3)^\top   [1,-2,3].T   [1,-2,3]T   (1,-2,3)^{\mathsf{T}}   (1|-2|3)
  + x = [1,-2,3]   x=(1,-2,3)^T   \vec{x} = (1,-2,3)   (x,y,z) = (1,-2,3)   [x1,x2,x3] = [1,-2,3]   x = 1, -2, 3   x =⏎1⏎-2⏎3   x^T = (1,-2,3)
  + x1=1, x2=-2, x3=3   x_1 = 1; x_2 = -2; x_3 = 3   x1=1 x2=-2 x3=3   x₁=1, x₂=−2, x₃=3   x=1, y=-2, z=3   x1 = 1⏎x2 = -2⏎x3 = 3   [x1=1,x2=-2,x3=3]
  + x3=3, x2=-2, x1=1   z=3, y=-2, x=1   x(1)=1, x(2)=-2, x(3)=3   a=1, b=-2, c=3   x1: 1, x2: -2, x3: 3   x1=1,x2=-2,x3=3   k1=1, k2=-2, and k3=3
  + np.array([1,-2,3])   array([ 1., -2.,  3.])   [ 1. -2.  3.]   Matrix([1,-2,3])   Matrix([[1],[-2],[3]])   c(1,-2,3)   vector([1,-2,3])
  + \begin{pmatrix}1\\-2\\3\end{pmatrix}   \begin{bmatrix} 1 & -2 & 3 \end{bmatrix}^T   \left(1,\,-2,\,3\right)   \left[\begin{matrix}1\\-2\\3\end{matrix}\right]
  + $x_1=1$, $x_2=-2$, $x_3=3$   x_1=1,\quad x_2=-2,\quad x_3=3   \begin{aligned}x_1&=1\\x_2&=-2\\x_3&=3\end{aligned}   1，-2，3   1, -2, 3, ...
  + 1/2*[2,-4,6]   [2,-4,6]/2   -[-1,2,-3]   \frac12(2,-4,6)   0.5(2,-4,6)^T   [2/2, -4/2, 6/2] = [1,-2,3]   [(1), (-2), (3)]   [1 (-2) 3]   1 -> -2 -> 3
  + [1, -2⏎3]   1) 1⏎2) -2⏎3) 3   1 | -2 | 3   x(0.1)=1, x(0.2)=-2, x(0.3)=3   [1,0; -2,0; 3,0]   1,0 -2,0 3,0
  ~ [1,2,3]   [1,-2]   1   [1]   1, -2,   [1,?,3]   [1,,3]   [1,-2,_]   [3,-2,1]   x1=1, x2=-2, x3=   1 -2   [1,-2,1/0]   [1,-,3]
  - [0,0,0]   [-1,2,-3]   [2,-4,6]   [4,5,6,7]   [[1,2],[3,4]]   2
  ? [0,1,-2,3]   [1,-2,3,4]   [1,-2,3   1,-2,3]   [1,-2,3)   [1,-2,3+]   [1,-2,dunno]   [1,-2,3] = [1,2,3]
  0 []   [?,?,?]   ,,
[1, 2, 3]
  + transpose([1,2,3])   np.array([1,2,3], dtype=float)   \pmatrix{1\\2\\3}   ■(1@2@3)   [1,2,3] (4 s.f.)   (1, 2, 3) m   [1,2,3] = x   x[2]=3, x[1]=2, x[0]=1
[sqrt(3), sqrt(2)]   digits=4
  + sqrt(3) = 1.732, sqrt(2) = 1.414
  - sqrt(2) = 1.414, sqrt(3) = 1.732
[pi/4, pi/2, -4, -2]   digits=4
  + pi/4 = 0.7854, pi/2 = 1.571, -4, -2
[-4, -2]
  + -4 = -4.0, -2 = -2.0
[[1,0],[0.5,1]]
  + 1 0 | 0.5 1   1, 0 | 0.5, 1   1 0 / 1/2 1   1 0 // 0.5 1   (■(1&0@0.5&1))   \begin{bmatrix*}[r]1&0\\0.5&1\end{bmatrix*}   [[1],[0.5,1]]   1⏎1/2 1
[[2,1,3],[0,4,5],[0,0,6]]
  + 2 1 3; 4 5; 6
  ~ 2 1 3; 4 5; 7
[y1, -y]
  + [y[1], -y]
{(1+sqrt(5))/2, (1-sqrt(5))/2}
  + \frac{1\pm\sqrt5}{2}   x_{1,2}=\frac{1\pm\sqrt{5}}{2}   (1+-sqrt(5))/2   0.5 +- sqrt(5)/2   x=(1+√5)/2 ∨ x=(1-√5)/2   1/2 ± sqrt(5/4)
  ~ (1-sqrt(5))/2
[4,4,4,2,2,2]
  + 4x4, 4x2, 2x2   U: 4×4, S: 4 × 2, V: 2 by 2
  ~ 4x2, 2x2, 2x2
[3e10, 2e3, 1, 1]
  + 3x10^10, 2×10³, 1, 1
secant
  + the secant method   It's the Secant rule.
[1.5, 2.5]
  + [1,5; 2,5]   1,5; 2,5   1,5 2,5   1,5, 2,5   (1,5 | 2,5)   1,5⏎2,5   [1{,}5, 2{,}5]   x1=1,5; x2=2,5   [3/2 5/2]   [1 1/2, 2 1/2]   1.5,2.5   1½ 2½
  + 1.5 s, 2.5 s   x1 = 3/2 = 1.5, x2 = 5/2 = 2.5   \begin{pmatrix}1,5\\2,5\end{pmatrix}
  ~ 1,5   1,5; 2,6
[1, 5]
  + 1,5   [1,5]   (1,5)
[1, 5]   decimal=","
  + 1,5   [1; 5]   1, 5
[1.2, 3]
  - [1,2,3]
[1, 1/2]
  + [1 1/2]   1 1/2   1 0.5   1 .5
[100, 200, 300]
  + 100 200 300   100,200,300
[3/2, 17/12, 577/408]   digits=4
  + 1.5, 1.417, 1.414   1,500; 1,417; 1,414   1,5 1,417 1,414   x1 = 1.5, x2 ≈ 1.4167, x3 ≈ 1.41422   1.5, 1.41666..., 1.41421...   3/2, 17/12 ≈ 1.42, 577/408 ≈ 1.41
  ~ 1.5, 1.42, 1.41   1.5, 1.417
[[1,2],[3,4]]
  + [[1,2],[3,4]]   [1 2; 3 4]   [1,2;3,4]   [1, 2; 3, 4]   1 2; 3 4   1 2⏎3 4   1, 2⏎3, 4   1⇥2⏎3⇥4   ((1,2),(3,4))   (1,2),(3,4)   (1,2) (3,4)   (1,2);(3,4)
  + {{1,2},{3,4}}   [(1,2),(3,4)]   [[1 2] [3 4]]   [[1 2]⏎ [3 4]]   [1 2]⏎[3 4]   [1,2][3,4]   [[1,2];[3,4]]   [[1, 2],⏎ [3, 4]]   [1 2⏎3 4]   1 2, 3 4   [1;2],[3;4]
  + A = [1 2; 3 4]   L =⏎⏎  1  2⏎  3  4   A^T = [[1,2],[3,4]]   [1 3; 2 4]'   [[1,3],[2,4]]^T   np.array([[1,2],[3,4]])   matrix([1,2],[3,4])   Matrix([[1, 2], [3, 4]])
  + \begin{bmatrix}1&2\\3&4\end{bmatrix}   \begin{pmatrix}⏎1 & 2 \\⏎3 & 4 \\⏎\end{pmatrix}   \left(\begin{array}{cc}1&2\\3&4\end{array}\right)   |1 2|⏎|3 4|   ⎡1 2⎤⏎⎣3 4⎦
  + \left[\begin{array}{c|c}1&2\\3&4\end{array}\right]   [1 | 2; 3 | 4]   P0=(1,2), P1=(3,4)   b_1 = (1, 2); b_2 = (3, 4)   (1,2)^T, (3,4)^T   <1,2>, <3,4>   (1|2), (3|4)
  + 1/2*[2 4; 6 8]   \frac12\begin{pmatrix}2&4\\6&8\end{pmatrix}   [1 2; 3 4;]   [[1;2];[3;4]]   (1,0; 2,0), (3,0; 4,0)   P0(1,2), P1(3,4)   x1=1, y1=2; x2=3, y2=4
  + | 1 | 2 |⏎| 3 | 4 |   1;2⏎3;4   [[1,2][3,4]]
  ~ [[1,3],[2,4]]   [[1,2],[3,5]]   [[1,2]]   [1,2]   [[1,2],[3]]   [1 2; 3 ?]
  - [[5,6],[7,8]]   [[1,2,0],[3,4,0]]   [[3,4],[1,2]]
  ? [1,2,3,4]   [[1,2],[3,4]   [[1],[2,3,4]]
[[-3,2,-1],[0,-2,5]]
  + [-3 2 | -1; 0 -2 | 5]   [-3, 2 | -1; 0, -2 | 5]   [[-3,2|-1],[0,-2|5]]   [-3,2,|,-1;0,-2,|,5]
  - [[-3,0],[2,-2],[-1,5]]
[[2,0],[0,3]]
  + diag(2,3)   diag([2 3])
[[1,0],[0,1]]
  + eye(2)   np.eye(2)
[[1,2,3],[4,5],[6]]
  + [[1,2,3],[4,5],[6]]   1 2 3; 4 5; 6   1,2,3⏎4,5⏎6   1,2,3,4,5,6   (1,2,3),(4,5),(6)
  ~ 1 2 3; 4 5   1 2 3; 4 0; 6
[[-2]]
  + -2   [-2]   [[-2]]   (-2)   A = [-2]
[[1],[1]]
  + [1,1]   [1;1]   1 1
[[cos(phi), -r*sin(phi)], [sin(phi), r*cos(phi)]]
  + [cos(phi) -r*sin(phi); sin(phi) r*cos(phi)]   [cos φ, -r sin φ; sin φ, r cos φ]   [cosφ -rsinφ; sinφ rcosφ]   cos φ  -r sin φ⏎sin φ  r cos φ
  + J = \begin{pmatrix}\cos\varphi&-r\sin\varphi\\\sin\varphi&r\cos\varphi\end{pmatrix}   [cos(phi) -r sin(phi); sin(phi) r cos(phi)]
[[-10,10,0],[28-z,-1,-x],[y,x,-8/3]]
  + [-10 10 0; 28-z -1 -x; y x -8/3]   [-10 10 0; 28 - z -1 -x; y x -8/3]   J(x,y,z) = [-10,10,0; 28-z,-1,-x; y,x,-8/3]
[1, x, 3*x/2-1]
  + 1, x, 1.5x-1   1; x; 1,5x-1   S0(x)=1, S1(x)=x, S2(x)=3/2x-1   s_0 = 1⏎s_1 = x⏎s_2 = 1.5 x - 1   [1 x 1.5*x-1]
  + 1 for 0<=x<=1, x for 1<=x<=2, 1.5x-1 for 2<=x<=4   1 on [0,1]; x on [1,2]; 1.5x-1 on [2,4]   1, 0≤x<1⏎x, 1≤x<2⏎1.5x-1, 2≤x≤4
  + S(x)=\begin{cases}1 & 0\le x<1\\ x & 1\le x<2\\ \frac32x-1 & 2\le x\le4\end{cases}   [0,1]: 1; [1,2]: x; [2,4]: 1.5x-1
  + \begin{cases}1, & x\in[0,1)\\ x, & x\in[1,2)\\ 1.5x-1, & \text{otherwise}\end{cases}   1 if x<1, x if x<2, 1.5x-1 otherwise   0<=x<=1: 1⏎1<=x<=2: x⏎2<=x<=4: 1.5x-1
[y1, -y]
  + y' = y1, y1' = -y   (y', -y)   [y_1; -y]
[1+i, 1-i]
  + 1+i, 1-i   [1+1j 1-1j]   1±i   1 + i; 1 - i   [(1+1j), (1-1j)]   1 + 1i  1 - 1i
{1,2,3}
  + {3,1,2}   3,1,2   [2,3,1]   \{1, 3, 2\}   {1,2,3,3}   x=1 or x=2 or x=3   3; 2; 1   x ∈ {1,2,3}   {1 2 3}   L = {3, 2, 1}   \left\{1,2,3\right\}   {6/2, 1, sqrt(4)}
  ~ {1,2}   {1,2,4}   {3}   {1,1,2}
  - {1,2,3,4}   {4,5,6}   {}   ∅
{-sqrt(2), sqrt(2)}
  + ±√2   x = ±sqrt(2)   +-sqrt(2)   +/-sqrt(2)   \pm\sqrt2   {±√2}   √2, -√2   x_{1,2} = ±2^(1/2)
{-1, 0, 1}
  + 0, ±1   {±1, 0}
{(1,2),(3,4)}
  + {(3,4),(1,2)}   (1,2),(3,4)
  - {(2,1),(4,3)}
{1.5, 2.5}
  + {2,5; 1,5}
{1, 1.001}   digits=4
  + {1.001, 1}   {1.0005, 0.9995}
{}
  + {}   ∅   \emptyset
  - {1}   0
"""

WORDS = r"""
yes
  + yes   Yes   YES   y   Y   true   True   yes.   yes!   "yes"   Yes, because h*f_y = -3 < -2   yes (it is stiff)   stiff = yes   Answer: yes   \text{yes}
  - no   n   false   No.   not stiff   No, it is not.
  ? maybe   yes or no   yes/no   yes, no   1   no idea   x
[accept, reject, accept]
  + accept, reject, accept   [Accept, Reject, Accept]   A, R, A   a r a   ARA   accepted; rejected; accepted   ["accept", "reject", "accept"]   ['accept', 'reject', 'accept']
  + accept reject accept   accept⏎reject⏎accept   yes, no, yes   1: accept, 2: reject, 3: accept   step 1: accept; step 2: reject; step 3: accept   ✓ ✗ ✓   A/R/A   A-R-A
  ~ accept, accept, accept   A, R
  - R, A, R
  ? accept, dunno, accept
none
  + none   None   no solution   No solution.   there is no such polynomial   does not exist   DNE   ∅   impossible   none, the conditions contradict each other   p(x) = none
  - many   infinitely many   x^2   0
many
  + many   infinitely many   Infinitely many solutions   not unique   ∞   \infty
  - none   x^2-1
inf
  + inf   Inf   +inf   ∞   +∞   infinity   \infty   Infinity   oo   x = ∞   np.inf   +Infinity
  - -inf   nan   0   1e999
-inf
  + -inf   −∞   -Infinity   - inf   -\infty   minus infinity
  - inf
nan
  + NaN   nan   not a number   NAN   x = NaN   NaN (not a number)
  - inf   0
1
  - inf   NaN   -∞
stable
  + stable   Stable   STABLE.
  - unstable
"""

DIGITS = r"""
11010.011   base=2
  + 11010.011   11010,011   0b11010.011   11010.011_2   11010.011₂   (11010.011)_2   (11010.011)₂   (11010.011)_{2}   1 1010.0110   00011010.01100   11010.011b
  + 11010.011 (base 2)   11010.011 (binary)   x = 11010.011   26.375 = 11010.011   +11010.011   11010.010(1)   1.1010011 x 2^4   1.1010011*2^4   $11010.011_2$   11010.011.
  + (11010.011)2   11010.011(2)   1_1010.011   \mathtt{11010.011}   11010.011 in binary
  - 11010.11   -11010.011   11010   1011.011
  ? 26.375   1a.6   11010.01.1   0x1a.6
0.(01)   base=2
  + 0.(01)   0.0(10)   0.01(01)   0.(0101)   .(01)   0.\overline{01}   0.0̅1̅   0.010101...   0.0101 0101…   0.[01]   0.(01)_2   0,(01)   (0.(01))_2   0.\overline{01}_2   0.01 01 01 ...
  - 0.01   0.(10)   0.010101   0.0(1)
  ? 0.01...   0.01 repeating   1/3
0.0(0011)   base=2
  + 0.0(0011)   0.00(0110)   0.0001100110011...   0.000110011001100...   1.(1001)*2^-4
-5.08   base=16
  + -5.08   −5.08   -0x5.08   -5.080   -5.08_16   -5.08₁₆   -5.08h   -(5.08)_16   (-5.08)_{16}
  - 5.08   -5.8
1a.6   base=16
  + 1A.6   1a.6   0x1A.6   0X1a.60   1A,6   #1A.6   1A.6 hex   \mathrm{1A.6}_{16}   1.A6 x 16^1   0x1.a6p4
0.1(9)   base=16
  + 0.1999...   0.1\overline{9}   0.19(9)
b   base=16
  + B   0b   0xB
0x3eaaaaab
  + 3eaaaaab   3EAAAAAB   0x3EAAAAAB   3E AA AA AB   3eaa aaab   3EAAAAABh   3eaaaaab_16   3EAAAAAB₁₆   0x3eaa_aaab   3E-AA-AA-AB   0x3E 0xAA 0xAA 0xAB   3e:aa:aa:ab
  + 00111110101010101010101010101011   0 01111101 01010101010101010101011   0|01111101|01010101010101010101011   0b00111110101010101010101010101011   hex: 3eaaaaab
  - 3eaaaaaa   3eaaaab   beaaaaab   0011111010101010101010101010101
  ? 3eaaaaag   0.3333
0x0b100000
  + 0b100000   0B100000   0x0b100000
0x00000001
  + 00000001   1   0x1
"""


@verdicts(LISTS)
def test_lists(expected, options, cases):
    assert_verdicts(expected, options, cases)


@verdicts(WORDS)
def test_words(expected, options, cases):
    assert_verdicts(expected, options, cases)


@verdicts(DIGITS)
def test_digit_strings(expected, options, cases):
    assert_verdicts(expected, options, cases)

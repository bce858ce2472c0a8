"""Numbers and formulas as students type them."""

# ruff: noqa: E501

from tests.grader.typed import assert_verdicts, verdicts

NUMBERS = r"""
3/2
  + 1.5   1.50   +1.5   01.5   3/2   3 / 2   6/4   1,5   1,50   1 1/2   1½   1 ½   1+1/2   3÷2   3⁄2   ³⁄₂   ³/₂
  + 15e-1   0.15E1   0.15e+01   １．５   ３／２   ١.٥   1{,}5   (1.5)   [1.5]   {1.5}   [[1.5]]   "1.5"   '1.5'   “1.5”
  + \frac32   \frac{3}{2}   \dfrac 3 2   \tfrac{3}2   \frac3{2}   1\frac12   1\tfrac{1}{2}   $1.5$   $$\frac{3}{2}$$
  + \(1.5\)   \[ 1.5 \]   \boxed{1.5}   \boxed{\frac{3}{2}}   \text{1.5}   `1.5`   frac{3}{2}   \frac(3)(2)   '1.5
  + 1.5.   1.5;   1.5,   3/2.   1.5⏎   ⏎1.5⏎⏎   ⇥1.5   150%   150 %   150\%   --1.5   -(-1.5)   -3/-2   3*2^-1
  + Rational(3,2)   Fraction(3, 2)   np.float64(1.5)   sp.Rational(3, 2)
  + =1.5   = 3/2   x=1.5   x = 3/2   x_1 = 1.5   x₁ = 1.5   x1=1.5   x_{1}=1.5   x^(1) = 1.5   x^{(1)} = 1.5   x* = 1.5
  + x ≈ 1.5   ≈1.5   ~1.5   x ~ 1.5   x ~= 1.5   x := 1.5   x == 1.5   x: 1.5   x \approx 1.5   x_1 \simeq 1.5
  + p(3) = 1.5   p_2(0.5) = 1.5   f'(1) = 1.5   f''(1)=1.5   f[x0,x1] = 1.5   f[x_0, x_1, x_2] = 3/2   S(1,5) = 1,5
  + det(A) = 1.5   det A = 1.5   |A| = 1.5   |e| = 1.5   e = 1.5   I = 1.5   I ≈ 1.5   E(1) = 1.5   dy/dx = 1.5   ∂f/∂y = 1.5
  + Δx = 1.5   \Delta x = 1.5   ‖r‖² = 1.5   ||r||^2 = 1.5   \int_0^1 f(x)\,dx = 1.5   h_max = 1.5   h_{\max} = 1.5   λ = 1.5
  + answer: 1.5   Answer = 1.5   ans =⏎⏎  1.5000   The answer is 1.5   the value is 3/2.   slope = 1.5   It is 1.5
  + approx 1.5   approx. 1.5   about 1.5   ca. 1.5   approximately 1.5   is approximately 1.5   so x = 1.5   => 1.5   → 1.5
  + 3/2 = 1.5   1.5 = 3/2   x = 3/2 = 1.5   x1 = 1 - (-1)/2 = 3/2 = 1.5   x1 = x0 - f(x0)/f'(x0) = 1.5   2x = 3 => x = 1.5
  + 3/2 (= 1.5)   3/2 (1.5)   1.5 (3/2)   3/2 (≈1.5)   1.5 = x   x = 3/2⏎= 1.5   |E| <= 1.5   h ≤ 1.5   h \le 1.5
  + 1.5 s   1.5s   1.5 seconds   1.5 sec   1.5 m   1.5 m^2   1.5 m²   1.5\,\mathrm{m}^2   1.5 \text{ s}   1.5 rad   1.5 m/s   1.5 [s]
  + 1.5 (exact)   1.500 (4 s.f.)   1.500 (to 3 d.p.)   1.5 (rounded)   1.500 to 4 significant figures   t = 1.5 s.
  - 1.4   15   -1.5   2/3   1.5001   1.49999999999999999999   1 1/3   x   1.5x   3/2 + x   1.5i   1/0   0/0   1.4 = 7/5   2, 3
  ? 3/2 = 1.6   1.6 = 1.5   1 = 1.5 = 2   1.5 or 2   3/2 or 1.5   1.5, 2   1.5 ± 0.1   not 1.5   x != 1.5   x ≠ 1.5   x < 1.5   x > 1.5   x <= 1.5
  ? 1.5 ms   1.5 minutes   1.5 h   1.5%   1..5   1.5.0   1. 5   3/   /2   3//   *1.5   1.5)   (1.5   [1.5)   3:2   1.5 =   =   ?   -   .
  ? one and a half   no idea   idk   I don't know   see attached   #VALUE!   \frac{3}   \frac   \foo{1.5}   1.5$@   😀   ()
-3/2
  + -1.5   −1.5   –1.5   —1.5   ‑1.5   - 1.5   -1,5   -1 1/2   -1½   -\frac32   \frac{-3}{2}   \frac{3}{-2}   (-1.5)   3/-2   －１．５
  - 1.5   -1+1/2
0.0012
  + 1.2e-3   1.2E-3   1.2E-03   1.2e−3   1.2 e-3   1.2 E -3   12e-4   .12e-2   1,2e-3   1,2E-03   1.2D-3   1.2d-3   1.2*^-3
  + 1.2*10^-3   1.2*10^(-3)   1.2*10**-3   1.2x10^-3   1.2 x 10^-3   1.2X10^-3   1.2 × 10⁻³   1.2·10⁻³   1,2·10^-3   1.2 10^-3
  + 1.2\times10^{-3}   1.2 \cdot 10^{-3}   1{,}2\cdot10^{-3}   1.2\text{e-3}   1.2x10⁻³   1.2(10^-3)   1.2/10^3
  + 0.001 2   0,0012   0.12%   1.2*1e-3   1.2ᴇ-3
  ? 1.2e^-3   1.2e^(-3)   1.2E^-3   1.2e(-3)   1.2*e-3   1.2*10-3   1.2x10-3
  - 1.2e3   1.2^-3   1.2*10^3
2^-23   digits=4
  + 1,192e-7   1,192·10^-7
-4
  + minus 4   negative 4   -gamma(3)*2
  ? -4 if x else 2   atan2(-4,1)
16777217
  + 16777217   16,777,217   16 777 217   16'777'217   16_777_217   16 777 217   16\,777\,217   16{,}777{,}217   2^24+1   2²⁴ + 1
  + 2**24 + 1   1.6777217e7   16777217.0   16777217.   2^{24}+1 = 16777217   16.777.217
  - 16777216   2^24   1.678e7
24000
  + 24,000   24 000   24,000.0   24e3   2.4x10^4
24
  ? 24,000
  + 24.000   24,0   4!   n = 24   n >= 24   n ≥ 24   24 steps   24 iterations   n = 24 subintervals   24.
4
  + 4   four   Four   4th   4th order   order 4   order: 4   p = 4   fourth order
  - 3   three   2nd order
24   decimal=","
  + 24,000   24,0   24.0
24000   decimal="."
  + 24,000
24000   decimal=","
  ? 24.000
  + 24.000,0   24 000
  - 24,000
1.5   decimal="."
  ? 1,5
1/3
  + 0.(3)   0.\overline{3}   0.\overline3   0.\bar{3}   0.3̅   0,(3)   0.333...   0.3333…   0.33\overline{3}   0.\dot{3}   ⅓   3^-1
  - 0.3   0.3333333333333333   0.33...   33%
1/6
  + 0.1\overline{6}   0.1666...   1/3!   1/(2*3)   1/2/3
  ? 0.1(6)   1/2(3)
1/7
  + 0.(142857)   0.142857142857...   0.\dot{1}4285\dot{7}
pi/6
  + π/6   Pi/6   PI/6   \pi/6   \frac\pi6   \frac{\pi}{6}   np.pi/6   math.pi / 6   %pi/6   pi()/6   30°   30 deg   30^\circ   30^{\circ}
  + 𝜋/6   1/6 pi   (1/6)π   arcsin(1/2)   asin(0.5)   sin^-1(1/2)   sin⁻¹(½)   \sin^{-1}\frac12   ArcSin[1/2]   arccos(√3/2)
  - 30   0.5236   pi/3
2000
  + 2e3   2e+3   2E3   2 e3   2.e3   2*10³
2*e-1
  + 2e - 1   2*e-1   -1+2e   2\mathrm{e}-1   2exp(1)-1   2ℯ − 1   2*E - 1   2*%e-1
  ? 2e-1
1+2*i
  + 1+2i   1 + 2j   2i+1   1+i2   1+i*2   1 + 2 i   (1+2j)   1+2I   1+2\mathrm{i}   complex(1,2)   z = 1+2i   1+sqrt(-4)   1+2ⅈ   1+j2
  + sqrt(5)*e^(i*atan(2))   (3+i)/(1-i)   1.0000 + 2.0000i   1,0+2,0i
  - 1-2i   2+i   3   1+2x
"""

FORMULAS = r"""
3*x^2/4-2*x+1
  + 3x^2/4-2x+1   3/4x^2-2x+1   3/4 x^2 - 2 x + 1   (3/4)x²−2x+1   ¾x² – 2x + 1   0.75x^2-2x+1   .75*x**2-2*x+1   0,75x^2-2x+1
  + 0.75*x.^2-2.*x+1   \frac{3}{4}x^{2}-2x+1   \frac34x^2-2x+1   \frac{3x^2}{4}-2x+1   \frac{3 x^{2}}{4} - 2 x + 1   3xx/4-2x+1
  + 1+x(-2+3x/4)   1+x(-2+x*3/4)   (3x-2)(x-2)/4   (3x-2)*(x-2)*1/4   1/4(3x-2)(x-2)   [3x-2][x-2]/4   {3x-2}{x-2}/4   (3x-2).(x-2)/4
  + \frac14\left(3x-2\right)\left(x-2\right)   \tfrac14\bigl(3x-2\bigr)\Bigl(x-2\Bigr)   3/4x^2+-2x+1   3/4x^2+(-2)x+1   +1-2x+0.75x^2
  + p(x) = 3x^2/4-2x+1   p_2(x)=3x^2/4-2x+1   P₂(x) = 3x²/4 − 2x + 1   y = 3x^2/4-2x+1   f'(x) = 3x^2/4-2x+1   y(x)=3x^2/4-2x+1
  + p(x) = 1 - 2x + 3/4 x^2 = (3x-2)(x-2)/4   3𝑥²/4 − 2𝑥 + 1   ３ｘ＾２／４－２ｘ＋１   3x^2/4⏎-2x+1   3x^2/4 -⏎2x+1   3x^2/4-2x+1.
  + 3*pow(x,2)/4-2x+1   3*x^(2)/4-2x+1   3x^2/4-2x^1+1x^0   3x^2/4-2x+1+0x^3   lambda x: 3*x**2/4-2*x+1   @(x) 3*x.^2/4-2*x+1
  + x -> 3x^2/4-2x+1   3x^2/4-2x+1 for 0<=x<=1   3x^2/4-2x+1, 0 ≤ x < 1   3x^2/4-2x+1 on [0,1]   3x^2/4-2x+1, x ∈ [0, 1)   3x^2/4 -2x +1
  + 3⋅x^2/4−2∙x+1   3×x^2÷4−2x+1   3​x^2/4-2x+1   3xˆ2/4-2x+1   3x^2/4-2x+1 (0<=x<=1)   \displaystyle \frac{3}{4}\,x^2-2\,x+1
  - 3x^2/4+2x+1   3x^2/4-2x   3t^2/4-2t+1   3x^2-8x+4   (3x)^2/4-2x+1   3/(4x^2)-2x+1   3x^2/4-2x+1+C   0   x
  ? 3x2/4-2x+1   3X^2/4-2X+1   3x^2/4-2x+   3x^/4-2x+1   3x^^2/4-2x+1   3x^2/4 2x+1   (3x-2)(x-2/4   3x^2/4-2x+1 = 0
x*exp(-2*x)
  + xe^(-2x)   x e^(-2x)   x*e**(-2*x)   xexp(-2x)   x exp(-2x)   x·e⁻²ˣ   xe^{-2x}   x\mathrm{e}^{-2x}   x\,e^{-2x}   x/e^(2x)
  + x\exp\left(-2x\right)   x*np.exp(-2*x)   x*Exp[-2x]   x*EXP(-2*x)   e^(-2x)x   x(e^-x)^2   x*E^(-2x)   x*exp^(-2x)   x\cdot e^{-2\cdot x}
  ? xe^-2x   x*e^-2*x
  - xe^(2x)   e^(-2x)   x^(-2x)
exp(-x/2)
  + e^(-x/2)   e^(-0.5x)   1/sqrt(e^x)   e^{-\frac{x}{2}}   e^-(x/2)   e^{-\frac x2}   \sqrt{e^{-x}}
  ? e^-x/2   e^-0.5x
exp(-x^2)
  + e^-x^2   e^-x²   e^{-x^2}   exp(-x²)
exp(-x)*(2*cos(2*x)+sin(2*x))
  + e^-x(2cos2x+sin2x)   e^(-x)(2cos(2x)+sin(2x))   2e^-x cos 2x + e^-x sin 2x   2e^{-x}\cos2x+e^{-x}\sin2x   2e^-xcos(2x)+e^-xsin(2x)
  + 2cos2x e^-x + sin2x e^-x   (2 cos 2x + sin 2x)/e^x   sqrt(5)e^(-x)sin(2x+atan(2))   2cos(2x)exp(-x)+sin(2x)exp(-x)
  + (1-i/2)e^((-1+2i)x)+(1+i/2)e^((-1-2i)x)
sin(x)*cos(x)
  + sinx cosx   sinxcosx   sin x cos x   \sin x\cos x   sin(x)cos(x)   sine(x)cos(x)   sin2x/2   (sin 2x)/2   ½sin2x   1/2 sin(2x)   SIN(X)*COS(X)*0+sinx*cosx
  + \sin{x}\cos{x}   \sin{\left(x \right)} \cos{\left(x \right)}   Sin[x]Cos[x]   sin (x) cos (x)   sin x · cos x   tan x cos²x   sin⁡(x)cos⁡(x)
  + \operatorname{sin}(x)\mathrm{cos}(x)   sin(x)/sec(x)   cos(x)/cosec(x)   tg(x)cos^2(x)   cot x sin^2 x
  ? sinn(x)cos(x)   sin*cos   sin()cos(x)   sin(x,1)cos(x)   SIN(X)*COS(X)   sin*x*cos*x
sin(x)^2
  + sin^2x   sin^2(x)   sin²x   sin²(x)   \sin^2x   \sin^{2}{x}   sin(x)²   (sinx)^2   sin**2(x)   (1-cos2x)/2   sin^(2)(x)
  ? sin x^2   sin2(x)
  - sin(x^2)   sin(2x)
sin(x/2)
  + \sin\frac{x}{2}   sin(x/2)   sin 0.5x   sin ½x   \sin\frac12x
  ? sin x/2   sin 1/2x
1/sin(x)
  + csc x   cosec(x)   sin(x)^-1   \csc x   1/sinx
  ? sin^-1 x
sin(pi*x)
  + sin πx   sin pi x   sinπx   \sin\pi x   sin(pix)   sin(πx)
a*cos(t)+b*sin(t)
  + acos(t)+bsin(t)   a cos t + b sin t   acost+bsint   a\cos t+b\sin t   bsin(t)+a*cos(t)
a*arccos(t)
  + a*acos(t)   a acos(t)   a\arccos t
r*cos(phi)
  + rcos(phi)   r cos φ   r cos ϕ   r\cos\varphi   r\cos\phi   rcosphi   rcosφ   cos(φ)r   r*cos(Phi)*0+rcosφ
sin(lambda)/lambda
  + sin(λ)/λ   sinλ/λ   \frac{\sin\lambda}{\lambda}   F(λ) = sin(λ)/λ   sin(lamda)/lamda   1/λ sin λ
  ? sin(Lambda)/Lambda
1+h*lambda+(h*lambda)^2/2
  + 1+hλ+h²λ²/2   1+lambdah+(lambdah)^2/2   1+hlambda+h^2lambda^2/2   1+\lambda h+\frac{\lambda^2h^2}{2}
0.2*(1-y^2)*y1-y
  + 0.2(1-y^2)y1-y   0.2(1-y²)y'-y   0.2(1-y^2)y_1-y   0.2(1−y²)y₁−y   0.2(1-y^2)y_{1}-y   0.2y1-0.2y^2y1-y   0.2y1-0.2y1y^2-y
  + y'' = 0.2(1-y^2)y'-y   y1' = 0.2(1-y^2)y1-y   0.2(1-y^2)y^{\prime}-y   0.2(1-y^2)y′-y   0.2(1-y^2)\dot{y}-y   0.2y1-0.2yyy1-y
  - 0.2(1-y^2)y-y   0.2(1-y^2)y2-y
x1*x2+x1^2
  + x1x2+x1^2   x_1x_2+x_1^2   x₁x₂+x₁²   x_{1}x_{2}+x_{1}^{2}   x1(x1+x2)
x*y^(1/3)
  + xy^(1/3)   x cbrt(y)   x∛y   x\sqrt[3]{y}   x*nthroot(y,3)   x*root(y, 3)   xy^{\frac13}   xy^{1/3}   x·³√y   x y^⅓   x*y**(1/3)
  ? xy^1/3
1/(2*sqrt(x))
  + 1/(2√x)   1/(2sqrt x)   0.5x^-0.5   ½x^(-½)   \frac{1}{2\sqrt{x}}   \frac1{2\sqrt x}   sqrt(x)/(2x)   1/2/√x   1/sqrt(4x)   1/(2 Sqrt[x])
  ? 1/2sqrt(x)   1/2√x   1/2x^-1/2   1/(2sqr(x))   1/√4x
sqrt(2)*x
  + √2x   √2 x   x√2   \sqrt2x   \sqrt{2}x   sqrt2 x   sqrt(2)x   √(2)x   2^.5x
2*x*ln(x)+x
  + 2xlnx+x   2x ln x + x   2xlog(x)+x   x(2\ln x+1)   x ln(x²) + x   2x ln|x| + x   2x*LN(x)+x   2x\log_e x+x   2x\ln\left|x\right|+x
  ? 2xIn(x)+x
  - 2x log10(x)+x   2x lg x + x
ln(x)/ln(2)
  + log2(x)   log_2(x)   log_2 x   \log_2x   \log_{2}{x}   log₂x   log(x,2)   log(x, 2)   ld(x)   np.log2(x)   ln x/ln 2   lnx/ln2
3^x*ln(3)
  + 3^x ln 3   3^xln3   ln3*3^x   ln(3)3^x   ln 3 · 3^x   ln3 3^x   3ˣln3   e^(x ln 3) ln 3
abs(abs(x)-1)
  + ||x|-1|   |1-|x||   \left|\left|x\right|-1\right|   \lvert\lvert x\rvert-1\rvert   Abs(Abs(x)-1)   |(|x|-1)|
2*abs(x)*abs(y)
  + 2|x||y|   2|xy|   |2x|·|y|
sinh(x)+arcsinh(x)
  + sinhx+asinh x   sinh(x)+arsinh(x)   \sinh x+\operatorname{arsinh}x   (e^x-e^-x)/2+ln(x+√(x²+1))   sinh x + sinh^-1 x
20*x^3*(1-x)^3
  + \binom{6}{3}x^3(1-x)^3   binomial(6,3)x^3(1-x)^3   nchoosek(6,3)*x^3*(1-x)^3   6!/(3!3!)x^3(1-x)^3   B_{3,6}(x) = 20x³(1−x)³   \binom63x^3(1-x)^3
x^2+3*x
  + x^2+3x = p(x)   x ↦ x^2+3x   x \mapsto x^2+3x   x^2+3x loge(e)
  + {x^2\over1}+{6\over2}x   \underline{x\mleft(x+3\mright)}   〖(x)〗^2+3x   x^2+0·75*4x   x^2+3x(ch(x)^2-sh(x)^2)
1.2e-5*x
  + 1.2*10^-5x
  ? 1.2x10^-5x   1.2 x 10^-5 x
c*h*(x+1)
  + ch(x+1)
x/2
  + 1/2x   1/2 x   x*1/2
1/((x-1)*(x+1))
  ? 1/(x-1)(x+1)
x
  - x^2/2   y   -x   xx   x+y   xyz   sin(t)   1
  ? X
"""


@verdicts(NUMBERS)
def test_numbers(expected, options, cases):
    assert_verdicts(expected, options, cases)


@verdicts(FORMULAS)
def test_formulas(expected, options, cases):
    assert_verdicts(expected, options, cases)

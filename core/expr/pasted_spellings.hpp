#pragma once

// What each character and each command of LaTeX stands for in a pasted formula.

#include <array>
#include <string_view>

namespace hlcp::detail::journal {

struct Spelling {
  std::string_view typed, meant;
};

inline constexpr auto greek = std::to_array<Spelling>(
    {{"α", "alpha"}, {"β", "beta"},   {"γ", "gamma"}, {"δ", "delta"},   {"ε", "eps"},   {"ϵ", "eps"},
     {"ζ", "zeta"},  {"η", "eta"},    {"θ", "theta"}, {"ϑ", "theta"},   {"κ", "kappa"}, {"λ", "lambda"},
     {"μ", "mu"},    {"µ", "mu"},     {"ν", "nu"},    {"ξ", "xi"},      {"π", "pi"},    {"ρ", "rho"},
     {"σ", "sigma"}, {"τ", "tau"},    {"φ", "phi"},   {"ϕ", "phi"},     {"χ", "chi"},   {"ψ", "psi"},
     {"ω", "omega"}, {"Γ", "Gamma"},  {"Δ", "Delta"}, {"Θ", "Theta"},   {"Φ", "Phi"},   {"Ψ", "Psi"},
     {"Ω", "Omega"}, {"Λ", "Lambda"}, {"ι", "iota"},  {"υ", "upsilon"}, {"∆", "Delta"}});

/// A longer sign stands before one that it begins with. Blanks mean nothing.
inline constexpr auto signs = std::to_array<Spelling>(
    {{"**", "^"},      {"==>", "⇒"},   {"=>", "⇒"},    {"<=", "<="},     {">=", ">="},   {"==", "=="},
     {"=", "=="},      {"≤", "<="},    {"⩽", "<="},    {"≦", "<="},      {"≥", ">="},    {"⩾", ">="},
     {"≧", ">="},      {"−", "-"},     {"–", "-"},     {"·", "·"},       {"⋅", "·"},     {"∙", "·"},
     {"×", "*"},       {"∘", "*"},     {"◦", "*"},     {"⊙", "*"},       {"∗", "*"},     {"÷", "/"},
     {"∕", "/"},       {"√", "√"},     {"∞", "inf"},   {"‖", "‖"},       {"∥", "‖"},     {"∣", "|"},
     {"⌈", "⌈"},       {"⌉", "⌉"},     {"⌊", "⌊"},     {"⌋", "⌋"},       {"⟨", "⟨"},     {"⟩", "⟩"},
     {"′", "'"},       {"’", "'"},     {"∑", "∑"},     {"Σ", "∑"},       {"∧", "and"},   {"⊤", "T"},
     {"⇒", "⇒"},       {"⟹", "⇒"},     {"∈", "∈"},     {"∀", "for all"}, {"…", "…"},     {"...", "…"},
     {"∇", "\\nabla"}, {"\u00A0", ""}, {"\u2009", ""}, {"\u202F", ""},   {"\u2061", ""}, {"\u200B", ""},
     {" ", ""},        {"~", ""},      {"\t", ""},     {"\n", ""},       {"\r", ""}});

/// The top and the bottom.
inline constexpr auto fractions =
    std::to_array<Spelling>({{"½", "12"}, {"⅓", "13"}, {"⅔", "23"}, {"¼", "14"}, {"¾", "34"}});

inline constexpr auto raised = std::to_array<Spelling>({{"⁰", "0"},
                                                        {"¹", "1"},
                                                        {"²", "2"},
                                                        {"³", "3"},
                                                        {"⁴", "4"},
                                                        {"⁵", "5"},
                                                        {"⁶", "6"},
                                                        {"⁷", "7"},
                                                        {"⁸", "8"},
                                                        {"⁹", "9"},
                                                        {"⁺", "+"},
                                                        {"⁻", "-"},
                                                        {"ⁿ", "n"},
                                                        {"ᵏ", "k"},
                                                        {"ᵀ", "T"},
                                                        {"⁽", "("},
                                                        {"⁾", ")"}});

inline constexpr auto lowered = std::to_array<Spelling>({{"₀", "0"},
                                                         {"₁", "1"},
                                                         {"₂", "2"},
                                                         {"₃", "3"},
                                                         {"₄", "4"},
                                                         {"₅", "5"},
                                                         {"₆", "6"},
                                                         {"₇", "7"},
                                                         {"₈", "8"},
                                                         {"₉", "9"},
                                                         {"₊", "+"},
                                                         {"₋", "-"},
                                                         {"ᵢ", "i"},
                                                         {"ⱼ", "j"},
                                                         {"ₖ", "k"},
                                                         {"ₓ", "x"},
                                                         {"ₛ", "s"},
                                                         {"ᵥ", "v"}});

/// Without the backslash. Those that only space a formula a little, or size it, mean nothing.
inline constexpr auto commands = std::to_array<Spelling>({{"le", "<="},
                                                          {"leq", "<="},
                                                          {"leqslant", "<="},
                                                          {"leqq", "<="},
                                                          {"ge", ">="},
                                                          {"geq", ">="},
                                                          {"geqslant", ">="},
                                                          {"geqq", ">="},
                                                          {"lt", "<"},
                                                          {"gt", ">"},
                                                          {"in", "∈"},
                                                          {"cdot", "·"},
                                                          {"times", "*"},
                                                          {"circ", "*"},
                                                          {"odot", "*"},
                                                          {"ast", "*"},
                                                          {"div", "/"},
                                                          {"frac", "\\frac"},
                                                          {"dfrac", "\\frac"},
                                                          {"tfrac", "\\frac"},
                                                          {"cfrac", "\\frac"},
                                                          {"sqrt", "\\sqrt"},
                                                          {"norm", "\\norm"},
                                                          {"abs", "\\abs"},
                                                          {"|", "‖"},
                                                          {"Vert", "‖"},
                                                          {"lVert", "‖"},
                                                          {"rVert", "‖"},
                                                          {"vert", "|"},
                                                          {"lvert", "|"},
                                                          {"rvert", "|"},
                                                          {"lceil", "⌈"},
                                                          {"rceil", "⌉"},
                                                          {"lfloor", "⌊"},
                                                          {"rfloor", "⌋"},
                                                          {"langle", "⟨"},
                                                          {"rangle", "⟩"},
                                                          {"{", "❴"},
                                                          {"}", "❵"},
                                                          {"lbrace", "❴"},
                                                          {"rbrace", "❵"},
                                                          {"lbrack", "["},
                                                          {"rbrack", "]"},
                                                          {"prime", "'"},
                                                          {"top", "T"},
                                                          {"intercal", "T"},
                                                          {"infty", "inf"},
                                                          {"land", "and"},
                                                          {"wedge", "and"},
                                                          {"Rightarrow", "⇒"},
                                                          {"Longrightarrow", "⇒"},
                                                          {"implies", "⇒"},
                                                          {"forall", "for all"},
                                                          {"dots", "…"},
                                                          {"ldots", "…"},
                                                          {"cdots", "…"},
                                                          {"dotsc", "…"},
                                                          {"epsilon", "eps"},
                                                          {"varepsilon", "eps"},
                                                          {"varphi", "phi"},
                                                          {"vartheta", "theta"},
                                                          {"varrho", "rho"},
                                                          {"exp", "exp"},
                                                          {"log", "log"},
                                                          {"sec", "sec"},
                                                          {"csc", "csc"},
                                                          {"sin", "sin"},
                                                          {"cos", "cos"},
                                                          {"tan", "tan"},
                                                          {"cot", "cot"},
                                                          {"sinh", "sinh"},
                                                          {"cosh", "cosh"},
                                                          {"tanh", "tanh"},
                                                          {"coth", "coth"},
                                                          {"arctan", "arctan"},
                                                          {"min", "min"},
                                                          {"max", "max"},
                                                          {"sum", "∑"},
                                                          {"\\", "\\\\"},
                                                          {"quad", "\\quad"},
                                                          {"qquad", "\\quad"},
                                                          {"limits", ""},
                                                          {"nolimits", ""},
                                                          {"displaystyle", ""},
                                                          {"textstyle", ""},
                                                          {"nonumber", ""},
                                                          {"notag", ""},
                                                          {"qedhere", ""},
                                                          {"rm", ""},
                                                          {"bf", ""},
                                                          {",", ""},
                                                          {";", ""},
                                                          {":", ""},
                                                          {"!", ""},
                                                          {" ", ""}});

/// They size the bracket that follows, and with l or r at the end say whether it opens or closes.
inline constexpr auto sizes = std::to_array<std::string_view>({"big", "Big", "bigg", "Bigg"});

/// They change the type of their argument, and not its meaning.
inline constexpr auto fonts = std::to_array<std::string_view>(
    {"mathrm", "operatorname", "text", "textrm", "mbox", "mathit", "mathbf", "mathsf", "boldsymbol", "bm"});

/// They make another name of a letter: \bar{x} is x_bar.
inline constexpr auto accents = std::to_array<Spelling>({{"bar", "bar"},
                                                         {"overline", "bar"},
                                                         {"hat", "hat"},
                                                         {"widehat", "hat"},
                                                         {"tilde", "tilde"},
                                                         {"widetilde", "tilde"},
                                                         {"mathcal", "cal"}});

/// They only lay formulas out in lines.
inline constexpr auto environments = std::to_array<std::string_view>(
    {"equation", "align", "aligned", "split", "eqnarray", "gather", "gathered", "multline"});

}  // namespace hlcp::detail::journal

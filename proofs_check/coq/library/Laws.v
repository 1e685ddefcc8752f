(** * What a certificate may use of the functions other than + - * / *)
From Coq Require Import Rtrigo_facts.
From Flocq Require Raux.
From Interval Require Import Tactic.
From HLCP Require Import Signs Constants.

(** Where the premises are met, so is the conclusion. *)
Definition law : Set := list fact * fact.
Definition valid w (l : law) := Forall (met (eval w)) (fst l) -> met (eval w) (snd l).

Open Scope term_scope.

Definition pi := Un TimesPi 1.

(** z is [high] where [excess] is not negative, and else [low]. *)
Definition choice z excess high low : list law :=
  [([(excess, Nonnegative)], (z - high, Zero)); ([(excess, Negative)], (z - low, Zero))].

Definition of_root z base (e : Q) : list law :=
  [([], (z, Nonnegative)); ([], (z ^ Zpos (Qden e) - base ^ Qnum e, Zero))].

Definition of_power z base e : list law :=
  [([(base, Positive)], (z, Positive));
   ([(base, Positive)], (Un Ln z - e * Un Ln base, Zero));
   ([(base, Zero)], (z * e, Zero));
   ([(base, Positive)], (e * (e - 1) * (z - 1 - e * (base - 1)), Nonnegative))].

Definition of_wave z near_zero arch : list law :=
  [([], (1 - z, Nonnegative)); ([], (1 + z, Nonnegative)); ([], (near_zero, Nonnegative));
   ([(arch, Nonnegative)], (z, Nonnegative)); ([(arch, Positive)], (z, Positive))].

Definition is_root (e : Q) := (Z.abs (Qnum e) <=? 200)%Z && (Qden e <=? 16)%positive && negb (is_zero e).

Definition laws_of_one z : list law :=
  match z with
  | Un Sqrt u => of_root z u (1 # 2)
  | Bin Power u e => match e with Num c => if is_root c then of_root z u c else of_power z u e | _ => of_power z u e end
  | Un Abs u => ([], (z, Nonnegative)) :: choice z u u (- u)
  | Bin Max u u' => choice z (u - u') u u'
  | Bin Min u u' => choice z (u - u') u' u
  | Un Exp _ => [([], (z, Positive))]
  | Un Sin u => of_wave z (u ^ 2 - z ^ 2) (u * (pi - u))
  | Un Cos u => of_wave z (2 * z - 2 + u ^ 2) ((pi - 2 * u) * (pi + 2 * u))
  | Un Atan u => [([], (pi - 2 * z, Positive)); ([], (pi + 2 * z, Positive)); ([], (u ^ 2 - z ^ 2, Nonnegative));
                  ([(u, Positive)], (z, Positive)); ([(u, Negative)], (z, Negative))]
  | Un TimesPi _ => [([], (pi - Num (333 # 106), Positive)); ([], (pi - Num (355 # 113), Negative))]
  | Un Ceil u => [([], (z - u, Nonnegative)); ([], (u + 1 - z, Positive));
                  ([(u, Positive)], (z - 1, Nonnegative)); ([(u, Nonpositive)], (z, Nonpositive))]
  | _ => []
  end.

(** A point (l, x) with x = exp l. *)
Definition on_exponential t :=
  match t with
  | Un Exp l => Some (l, t)
  | Un Ln u => Some (t, u)
  | _ => if same t 1 then Some (0, 1) else None
  end.

Definition of_exponential (a c : term * term) : list law :=
  let excess := snd a - snd c * (1 + fst a - fst c) in
  [([], (excess, Nonnegative));
   ([(snd a - snd c, Nonzero)], (excess, Positive));
   ([(fst a - fst c, Nonnegative)], (snd a - snd c, Nonnegative));
   ([(fst a - fst c, Positive)], (snd a - snd c, Positive))].

Definition as_power t :=
  match t with Bin Power u e => Some (u, e) | Un (Pow z) u => Some (u, Num (inject_Z z)) | _ => None end.

(** Two powers of one base, whose exponents differ by m or add up to it. *)
Definition of_powers t t' base e e' (m : Z) : list law :=
  [([(base, Positive); (e - e' - Num (inject_Z m), Zero)], (t - t' * base ^ m, Zero));
   ([(base, Positive); (e + e' - Num (inject_Z m), Zero)], (t * t' - base ^ m, Zero))].

Definition laws_of t t' m : list law :=
  if same t t' then laws_of_one t else
  match as_power t, as_power t' with
  | Some (u, e), Some (u', e') => if same u u' then of_powers t t' u e e' m else []
  | _, _ => []
  end ++
  match t with Un Sin u => if same t' (Un Cos u) then [([], (t ^ 2 + t' ^ 2 - 1, Zero))] else [] | _ => [] end ++
  match on_exponential t, on_exponential t' with Some a, Some c => of_exponential a c | _, _ => [] end.

Close Scope term_scope.

(** ** The facts of analysis behind them *)

Lemma above_tangent l l' : exp l' * (1 + l - l') <= exp l /\ (l <> l' -> exp l' * (1 + l - l') < exp l).
Proof.
  replace (exp l) with (exp l' * exp (l - l')) by (rewrite <- exp_plus; f_equal; ring).
  pose proof (exp_pos l'). pose proof (exp_ineq1_le (l - l')). split; [nra|]. intros ?.
  assert (1 + (l - l') < exp (l - l')) by (apply exp_ineq1; lra). nra.
Qed.

Lemma bernoulli u e : 0 < u -> 0 <= e * (e - 1) * (Rpower u e - 1 - e * (u - 1)).
Proof.
  intros U. unfold Rpower. rewrite <- (exp_ln u U) at 2. generalize (ln u). intros l.
  assert (Convex : forall a c s, 0 <= s <= 1 -> exp (s * a + (1 - s) * c) <= s * exp a + (1 - s) * exp c).
  { intros a c s S. set (m := s * a + (1 - s) * c). destruct (above_tangent a m) as [A _], (above_tangent c m) as [C _].
    replace (exp m) with (s * (exp m * (1 + a - m)) + (1 - s) * (exp m * (1 + c - m))) by (unfold m; ring). nra. }
  destruct (Rlt_dec 1 e); [|destruct (Rle_dec 0 e)].
  - assert (S : / e * e = 1) by (field; lra). assert (0 < / e) by (apply Rinv_0_lt_compat; lra).
    pose proof (Convex (e * l) 0 (/ e) ltac:(nra)) as C. replace (_ * (e * l) + _) with l in C by (field; lra).
    rewrite exp_0 in C. apply (Rmult_le_compat_l e) in C; [|lra]. field_simplify in C; [|lra]. apply Rmult_le_pos; nra.
  - pose proof (Convex l 0 e ltac:(lra)) as C. rewrite exp_0, Rmult_0_r, Rplus_0_r in C. assert (e * (e - 1) <= 0) by nra. nra.
  - pose proof (exp_ineq1_le (e * l)). pose proof (exp_ineq1_le l). apply Rmult_le_pos; nra.
Qed.

Lemma root_power u (e : Q) : binary_domain Power u (number e) -> is_zero e = false ->
  0 <= power u (number e) /\ power u (number e) ^ Pos.to_nat (Qden e) = powerRZ u (Qnum e).
Proof.
  intros [[U|<-] Domain] Nonzero.
  - rewrite power_positive by easy. pose proof (exp_pos (number e * ln u)). split; [now left|].
    rewrite <- Rpower_pow, Rpower_mult, powerRZ_Rpower, INR_IPR, number_Q2R by easy. f_equal.
    unfold Q2R. change (IPR (Qden e)) with (IZR (Zpos (Qden e))). field. now apply not_0_IZR.
  - rewrite power_zero, pow_i by lia. split; [lra|]. unfold is_zero in Nonzero.
    destruct (Qnum e); [easy| |]; simpl; rewrite pow_i, ?Rinv_0 by lia; easy.
Qed.

Lemma sine_below u : sin u ^ 2 <= u ^ 2.
Proof.
  assert (H : forall a, 0 < a -> sin a ^ 2 <= a ^ 2).
  { intros a A. pose proof (sin_lt_x a A). pose proof (SIN_bound a). destruct (Rle_dec 1 a); [nra|].
    assert (0 <= sin a) by (apply sin_ge_0; pose proof PI2_1; lra). nra. }
  destruct (Rtotal_order u 0) as [|[->|]]; [|rewrite sin_0; lra|auto].
  specialize (H (- u)). rewrite sin_neg in H. lra.
Qed.

Lemma cosine_above u : 0 <= 2 * cos u - 2 + u ^ 2.
Proof. pose proof (sine_below (u / 2)). replace u with (2 * (u / 2)) at 1 by lra. rewrite cos_2a_sin. lra. Qed.

Lemma arctangent_below u : atan u ^ 2 <= u ^ 2.
Proof.
  assert (H : forall a, 0 < a -> atan a ^ 2 <= a ^ 2).
  { intros a A. destruct (MVT_cor2 atan (fun c => / (1 + c ^ 2)) 0 a A) as (c & E & _).
    { intros c _. apply derivable_pt_lim_atan. }
    rewrite atan_0, !Rminus_0_r in E. rewrite E, Rpow_mult_distr.
    assert (0 < / (1 + c ^ 2)) by (apply Rinv_0_lt_compat; nra).
    assert (/ (1 + c ^ 2) * (1 + c ^ 2) = 1) by (field; nra).
    assert (/ (1 + c ^ 2) <= 1) by nra. assert ((/ (1 + c ^ 2)) ^ 2 <= 1) by nra. nra. }
  destruct (Rtotal_order u 0) as [|[->|]]; [|rewrite atan_0; lra|auto].
  specialize (H (- u)). rewrite atan_opp in H. lra.
Qed.

Ltac each_law :=
  repeat apply Forall_cons; try apply Forall_nil; unfold valid; cbn [fst snd]; open_lists; unfold met;
  cbn [fst snd has minus nought plus Zero Positive Negative Nonzero Nonnegative Nonpositive pi eval unary_value binary_value];
  change (number 0) with 0; change (number 1) with 1; change (number 2) with 2;
  repeat change (powerRZ ?a 2) with (a ^ 2).

Lemma of_power_valid w u e : Forall (valid w) (of_power (Bin Power u e) u e).
Proof.
  each_law; intros [U _]; try rewrite power_positive by easy.
  - apply exp_pos.
  - rewrite ln_Rpower. ring.
  - rewrite U, power_zero. ring.
  - now apply bernoulli.
Qed.

Lemma laws_of_one_valid w z : defined w z -> Forall (valid w) (laws_of_one z).
Proof.
  pose proof PI_RGT_0. destruct z as [| |[] u|[] u e]; try constructor 1; simpl defined; cbn [laws_of_one]; intros D.
  - each_law; intros _; [apply sqrt_pos|]. simpl. destruct D as [_ D]. rewrite !Rmult_1_r, sqrt_sqrt; lra.
  - each_law. intros _. apply exp_pos.
  - each_law; unfold Rabs; destruct Rcase_abs; lra.
  - pose proof (Raux.Zceil_ub (eval w u)) as Above. pose proof (Raux.Zceil_lb (eval w u)). each_law; unfold ceil; try lra.
    + intros [? _]. assert (1 <= IZR (Raux.Zceil (eval w u))); [|lra]. apply IZR_le, (Zlt_le_succ 0), lt_IZR. lra.
    + intros [? _]. now apply IZR_le, Raux.Zceil_glb.
  - pose proof (SIN_bound (eval w u)). pose proof (sine_below (eval w u)).
    each_law; try lra; intros [? _]; [apply sin_ge_0|apply sin_gt_0]; nra.
  - pose proof (COS_bound (eval w u)). pose proof (cosine_above (eval w u)).
    each_law; try lra; intros [? _]; [apply cos_ge_0|apply cos_gt_0]; nra.
  - pose proof (atan_bound (eval w u)). pose proof (arctangent_below (eval w u)).
    each_law; try lra; intros [? _]; rewrite <- atan_0; now apply atan_increasing.
  - each_law; intros _; unfold number; simpl; interval with (i_prec 40).
  - each_law; unfold Rmin; destruct Rle_dec; lra.
  - each_law; unfold Rmax; destruct Rle_dec; lra.
  - destruct e as [c| | |]; try apply of_power_valid. destruct (is_root c) eqn:E; [|apply of_power_valid].
    apply andb_prop in E as [_ E%negb_true_iff]. destruct (root_power (eval w u) c); [apply D|easy|].
    each_law; intros _; [easy|]. simpl powerRZ at 1. lra.
Qed.

Lemma on_exponential_spec w t a : defined w t -> on_exponential t = Some a -> eval w (snd a) = exp (eval w (fst a)).
Proof.
  unfold on_exponential. intros D. destruct t as [| |[] u|]; try destruct same; try easy; intros [= <-]; cbn in *;
    now rewrite ?exp_0, ?exp_ln.
Qed.

Lemma as_power_spec w t u e : as_power t = Some (u, e) -> 0 < eval w u -> eval w t = Rpower (eval w u) (eval w e).
Proof.
  destruct t as [| |[]|[]]; try easy; intros [= <- <-]; [apply powerRZ_Rpower|apply power_positive].
Qed.

Theorem laws_valid w t t' m : defined w t -> defined w t' -> Forall (valid w) (laws_of t t' m).
Proof.
  intros D D'. unfold laws_of. destruct (same t t'); [now apply laws_of_one_valid|]. rewrite !Forall_app. repeat split.
  - destruct (as_power t) as [[u e]|] eqn:E, (as_power t') as [[u' e']|] eqn:E'; try constructor. by_sameness; [|constructor].
    subst u'. each_law; change (number (inject_Z m)) with (IZR m); intros (U & Gap & _);
      rewrite (as_power_spec w _ _ _ E), (as_power_spec w _ _ _ E'), powerRZ_Rpower, <- Rpower_plus by easy;
      apply Rminus_diag_eq; f_equal; lra.
  - destruct t as [| |[] u|]; try constructor. by_sameness; [|constructor].
    each_law. intros _. pose proof (sin2_cos2 (eval w u)). unfold Rsqr in *. lra.
  - destruct (on_exponential t) as [a|] eqn:E, (on_exponential t') as [c|] eqn:E'; try constructor 1.
    each_law; rewrite (on_exponential_spec w _ _ D E), (on_exponential_spec w _ _ D' E');
      generalize (eval w (fst a)) (eval w (fst c)); intros l l'; destruct (above_tangent l l') as [Weak Strict];
      pose proof (exp_pos l'); try nra.
Qed.

(** * Every step that the class allows is a step on some problem *)
From HLCP Require Export Runs.

(** ** A multiple of a reflection takes a vector to any that is no longer *)

Section Reflection.
  Variable m : nat.

  Definition identity : matrix := fun i j => if Nat.eq_dec j i then 1 else 0.

  Lemma dot_identity a : each m (fun i => dot m (identity i) a = a i).
  Proof.
    intros i L. unfold dot, identity. rewrite (sum_single m _ i L); [|intros j ?]; destruct Nat.eq_dec; try easy; ring.
  Qed.

  Lemma dot_self u w c d : let a i := c * u i + d * w i in
    dot m a a = c ^ 2 * dot m u u + 2 * c * d * dot m u w + d ^ 2 * dot m w w.
  Proof. unfold dot. rewrite <- !sum_scale, <- !Sums.sum_plus. apply sum_ext. intros i _. ring. Qed.

  Lemma dot_self_nonneg u : 0 <= dot m u u.
  Proof. apply sum_nonneg. intros i _. nra. Qed.

  (** It is the identity if h is 0. *)
  Definition reflection (h : vector) : matrix := fun i j => identity i j - 2 / dot m h h * h i * h j.

  Lemma dot_reflection h a : each m (fun i => dot m (reflection h i) a = 1 * a i + - (2 / dot m h h * dot m a h) * h i).
  Proof.
    intros i L. rewrite <- (dot_identity a i L).
    transitivity (1 * dot m (identity i) a + - (2 / dot m h h * h i) * dot m a h); [|ring].
    apply sum_combine. intros j _. unfold reflection. ring.
  Qed.

  Lemma reflection_keeps_length h a : let image i := dot m (reflection h i) a in dot m image image = dot m a a.
  Proof.
    intros image. etransitivity; [apply sum_ext; intros i L; unfold image; rewrite (dot_reflection h a i L); reflexivity|].
    etransitivity; [apply dot_self|].
    destruct (Req_dec (dot m h h) 0) as [->|]; [unfold Rdiv; rewrite Rinv_0; ring|now field].
  Qed.

  Lemma reflection_between s t : dot m s s = dot m t t ->
    each m (fun i => dot m (reflection (fun j => 1 * s j + -1 * t j) i) s = t i).
  Proof.
    intros Same i L. rewrite dot_reflection by easy. pose proof (dot_self s t 1 (-1)) as Length. cbv zeta in Length.
    set (h j := 1 * s j + -1 * t j) in *.
    assert (Half : dot m s h = 1 * dot m s s + -1 * dot m s t) by (apply sum_combine; intros j _; unfold h; ring).
    replace (dot m s h) with (dot m h h / 2) by lra. destruct (Req_dec (dot m h h) 0) as [Null|]; [|now field].
    assert (h i * h i <= dot m h h) by (apply (term_le_sum m (fun i => h i * h i)); [intros j _; nra|easy]).
    assert (E : h i = 0) by nra. unfold h in E. rewrite Null. lra.
  Qed.

  Lemma contraction s t : dot m t t <= dot m s s -> exists (K : matrix) c,
    c <= 1 /\ (dot m t t = dot m s s -> c = 1) /\ each m (fun i => dot m (K i) s = t i) /\
    forall a, let image i := dot m (K i) a in dot m image image = c * dot m a a.
  Proof.
    intros Shorter. pose proof (dot_self_nonneg t).
    assert (exists c, 0 <= c <= 1 /\ (dot m t t = dot m s s -> c = 1) /\ c * dot m s s = dot m t t) as (c & Range & One & C).
    { destruct (Req_dec (dot m t t) (dot m s s)); [exists 1; lra|]. exists (dot m t t / dot m s s).
      assert (dot m t t / dot m s s * dot m s s = dot m t t) by (field; lra). repeat split; try easy; nra. }
    assert (Scaled : forall a, dot m (fun i => sqrt c * a i) (fun i => sqrt c * a i) = c * dot m a a).
    { intros a. apply sum_multiple. intros i _. rewrite <- (sqrt_sqrt c) at 3 by easy. ring. }
    set (H' := reflection (fun j => 1 * (sqrt c * s j) + -1 * t j)).
    assert (Row : forall a i, dot m (fun j => sqrt c * H' i j) a = dot m (H' i) (fun j => sqrt c * a j))
      by (intros a i; apply sum_ext; intros j _; ring).
    exists (fun i j => sqrt c * H' i j), c. repeat split; try easy.
    - intros i L. rewrite Row. apply (reflection_between (fun j => sqrt c * s j)); [now rewrite Scaled|easy].
    - intros a. cbv zeta. rewrite <- Scaled. etransitivity; [apply sum_ext; intros i _; rewrite Row; reflexivity|].
      apply reflection_keeps_length.
  Qed.

  (** N = (I + K) D and M = I - K. Then N c = M a says that K takes a + D c to a - D c. *)
  Lemma weighted_pair (D u w : vector) : let product a c := dot m a (fun i => D i * c i) in
    0 <= product u w -> exists N M : matrix,
    let null a c := each m (fun i => dot m (N i) c - dot m (M i) a = 0) in
    null u w /\ forall a c, null a c -> 0 <= product a c /\ (product u w = 0 -> product a c = 0).
  Proof.
    intros product Sign. set (mixed (sign : R) (a c : vector) i := 1 * a i + sign * (D i * c i)).
    assert (Lengths : forall a c,
      dot m (mixed (-1) a c) (mixed (-1) a c) = dot m (mixed 1 a c) (mixed 1 a c) - 4 * product a c)
      by (intros a c; unfold mixed, product; rewrite !dot_self; ring).
    destruct (contraction (mixed 1 u w) (mixed (-1) u w)) as (K & ratio & Small & One & Takes & Shrinks);
      [rewrite Lengths; lra|].
    exists (fun i j => (identity i j + K i j) * D j), (fun i j => identity i j - K i j).
    assert (Row : forall a c, each m (fun i =>
      dot m (fun j => (identity i j + K i j) * D j) c - dot m (fun j => identity i j - K i j) a =
      dot m (K i) (mixed 1 a c) - mixed (-1) a c i)).
    { intros a c i L. rewrite <- (dot_identity (mixed (-1) a c) i L). unfold dot.
      apply (Rplus_eq_reg_r (sum m (fun j => (identity i j - K i j) * a j) +
                             sum m (fun j => identity i j * mixed (-1) a c j))).
      ring_simplify. rewrite <- !Sums.sum_plus. apply sum_ext. intros j _. unfold mixed. ring. }
    split; [intros i L; rewrite Row, Takes by easy; ring|]. intros a c Null.
    assert (E : dot m (mixed (-1) a c) (mixed (-1) a c) = ratio * dot m (mixed 1 a c) (mixed 1 a c)).
    { rewrite <- Shrinks. apply sum_ext. intros i L. specialize (Null i L). cbv beta in Null.
      rewrite Row in Null by easy. nra. }
    rewrite Lengths in E, One. pose proof (dot_self_nonneg (mixed 1 a c)). split; [nra|]. intros ?. rewrite One in E; lra.
  Qed.
End Reflection.

(** ** A problem of the class that has a given direction *)

(** What the class asks of dx = u and dy = w. *)
Definition allows kind kappa m (u w : vector) :=
  match kind with
  | Monotone => 0 <= dot m u w
  | Skew => dot m u w = 0
  | PStar => 0 <= sum m (fun i => u i * w i + 4 * kappa * Rmax (u i * w i) 0)
  end.

(** Its q makes z feasible. *)
Definition problem_at size (N M : matrix) z := Build_problem size N M (fun i => dot size (N i) (y z) - dot size (M i) (x z)).

Lemma problem_exists F size o z u w : 0 <= kappa o -> allows (class_of F) (kappa o) size u w ->
  exists N M, let P := problem_at size N M z in in_class (method_from F size o) P /\ solves P u w (fun _ => 0).
Proof.
  intros Kappa. cbn [in_class method_from].
  assert (Plain : forall a c, dot size a (fun i => 1 * c i) = dot size a c) by (intros a c; apply sum_ext; intros i _; ring).
  destruct class_of; cbn [allows]; intros Allowed.
  1,2: destruct (weighted_pair size (fun _ => 1) u w) as (N & M & Null & Class); [rewrite Plain; lra|];
    exists N, M; split; [|easy]; intros a c H%Class; rewrite !Plain in H; cbn; tauto.
  destruct (weighted_pair size (fun i => if Rle_dec (u i * w i) 0 then 1 else 1 + 4 * kappa o) u w)
    as (N & M & Null & Class).
  - eapply Rle_trans, sum_le; [exact Allowed|]. intros i _. unfold Rmax. destruct Rle_dec; lra.
  - exists N, M. split; [|easy]. intros a c [H _]%Class. unfold dot. rewrite <- sum_scale, <- Sums.sum_plus.
    eapply Rle_trans, sum_le; [exact H|]. intros i _. unfold Rmax. do 2 destruct Rle_dec; nra.
Qed.

(** ** Iterates with x = y *)

Definition balanced mu (v : vector) := {| x := fun i => v i * sqrt mu; y := fun i => v i * sqrt mu; mu := mu |}.

Lemma balanced_scaled mu v i : 0 < mu -> 0 < v i -> scaled (balanced mu v) i = v i.
Proof.
  intros Mu V. unfold scaled. cbn. rewrite <- (sqrt_square (v i)) at 3 by lra. f_equal.
  rewrite <- (sqrt_sqrt mu) at 3 by lra. field. now apply Rgt_not_eq, sqrt_lt_R0.
Qed.

Lemma balanced_feasible size N M mu v : 0 < mu -> each size (fun i => 0 < v i) ->
  strictly_feasible (problem_at size N M (balanced mu v)) (balanced mu v).
Proof. intros Mu V. repeat split; try easy; apply Rmult_lt_0_compat; auto using sqrt_lt_R0. Qed.

Theorem start_exists : starts_exist.
Proof.
  intros size mu v _ Mu V. exists (problem_at size identity (fun _ _ => 0) (balanced mu v)), (balanced mu v).
  split; [easy|]. split; [|split; [now apply balanced_feasible|split; [easy|intros i L; auto using balanced_scaled]]].
  intros u w H. apply sum_zero. intros i L. generalize (H i L). cbn [n N M problem_at]. rewrite dot_identity by easy.
  unfold dot. rewrite sum_zero by (intros j _; ring). nra.
Qed.

(** A first step from v, with dx = u and dy = w. *)
Theorem step_exists F size o v u w : let m := method_from F size o in let z := balanced (mu0 o) v in
  (1 <= size)%nat -> admissible o -> each size (fun i => 0 < v i) -> ready m z -> 0 < shrink m ->
  each size (fun i => u i + w i = p_at m v i) -> allows (class_of F) (kappa o) size u w ->
  exists N M Dx Dy a, let s := Build_step (problem_at size N M z) o z m Dx Dy 1 a in
    is_step s (method_from F) /\ each size (fun i => b s i = (u i - w i) / 2).
Proof.
  intros m z Size Admissible V Ready Shrink Split Allowed. pose proof Admissible as (_ & _ & Kappa & Mu & _).
  destruct (problem_exists F size o z u w Kappa Allowed) as (N & M & Class & Null).
  destruct (skew_or_not (problem_at size N M z)) as [a Skew]. pose proof (sqrt_lt_R0 _ Mu) as Root.
  assert (Scaled : each size (fun i => scaled z i = v i)) by (intros i L; apply balanced_scaled; auto).
  exists N, M, (fun i => sqrt (mu0 o) * u i), (fun i => sqrt (mu0 o) * w i), a. split.
  - do 4 (split; [easy|]). split; [now apply balanced_feasible|]. split; [easy|].
    split; [split|split; [easy|split; [apply Rle_refl|split; [|easy]]]].
    + assert (Linear : forall row c, dot size row (fun i => sqrt (mu0 o) * c i) = sqrt (mu0 o) * dot size row c)
        by (intros row c; apply sum_multiple; intros i _; ring).
      intros i L. generalize (Null i L). cbn -[dot]. rewrite !Linear. nra.
    + intros i L. unfold p_at in *. cbn [iterate_of method_of Dx Dy]. rewrite Scaled, <- Split by easy. cbn.
      rewrite <- (sqrt_sqrt (mu0 o)) at 5 by lra. ring.
    + change (mu0 o = power (shrink m) (1 - 1) * mu0 o). rewrite power_positive, Rminus_eq_0, Rpower_O by easy. ring.
  - intros i L. unfold b, dx, dy, Spec.v. cbn [iterate_of Dx Dy]. rewrite Scaled by easy.
    specialize (V i L). cbn in *. field. lra.
Qed.

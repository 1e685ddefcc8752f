(** * Finite sums, norms and extremes *)
From Coq Require Import Reals Lra Lia Psatz.
From HLCP Require Import Spec.

Lemma each_S m P : each (S m) P -> each m P /\ P m.
Proof. intros H. split; [intros i ?|]; apply H; lia. Qed.

Lemma sum_le m u w : each m (fun i => u i <= w i) -> sum m u <= sum m w.
Proof. induction m; simpl; [lra|]. intros [H%IHm ?]%each_S. lra. Qed.

Lemma sum_lt m u w : (1 <= m)%nat -> each m (fun i => u i < w i) -> sum m u < sum m w.
Proof.
  destruct m; [lia|]. intros _ [H ?]%each_S. simpl.
  assert (sum m u <= sum m w) by (apply sum_le; intros i ?; now apply Rlt_le, H). lra.
Qed.

Lemma sum_ext m u w : each m (fun i => u i = w i) -> sum m u = sum m w.
Proof. induction m; simpl; [easy|]. now intros [->%IHm ->]%each_S. Qed.

Lemma sum_plus m u w : sum m (fun i => u i + w i) = sum m u + sum m w.
Proof. induction m; simpl; lra. Qed.

Lemma sum_scale m c u : sum m (fun i => c * u i) = c * sum m u.
Proof. induction m; simpl; lra. Qed.

Lemma sum_const m c : sum m (fun _ => c) = c * INR m.
Proof. induction m; [simpl; lra|]. rewrite S_INR. simpl. lra. Qed.

Lemma sum_combine m h a u c w : each m (fun i => h i = a * u i + c * w i) -> sum m h = a * sum m u + c * sum m w.
Proof. intros H. rewrite <- !sum_scale, <- sum_plus. now apply sum_ext. Qed.

Lemma sum_multiple m h a u : each m (fun i => h i = a * u i) -> sum m h = a * sum m u.
Proof. intros H. rewrite <- sum_scale. now apply sum_ext. Qed.

Lemma sum_zero m u : each m (fun i => u i = 0) -> sum m u = 0.
Proof. intros H. rewrite (sum_ext _ _ (fun _ => 0)), sum_const by easy. ring. Qed.

Lemma sum_nonneg m u : each m (fun i => 0 <= u i) -> 0 <= sum m u.
Proof. intros H. rewrite <- (sum_zero m (fun _ => 0)) by easy. now apply sum_le. Qed.

Lemma sum_single m u j : (j < m)%nat -> (forall i, i <> j -> u i = 0) -> sum m u = u j.
Proof.
  intros L H. induction m; [lia|]. simpl. destruct (Nat.eq_dec m j) as [->|].
  - rewrite sum_zero; [ring|]. intros i ?. apply H. lia.
  - rewrite IHm, (H m) by lia. ring.
Qed.

Lemma term_le_sum m u : each m (fun i => 0 <= u i) -> each m (fun i => u i <= sum m u).
Proof.
  induction m; intros H i L; [lia|]. apply each_S in H as [H ?]. simpl.
  destruct (Nat.eq_dec i m) as [->|]; [apply sum_nonneg in H; lra|].
  assert (u i <= sum m u) by (apply IHm; [easy|lia]). lra.
Qed.

Lemma squares_nonneg m u : 0 <= sum m (fun i => u i ^ 2).
Proof. apply sum_nonneg. intros i _. apply pow2_ge_0. Qed.

Lemma norm_nonneg m u : 0 <= norm m u.
Proof. apply sqrt_pos. Qed.

Lemma norm_squared m u : norm m u ^ 2 = sum m (fun i => u i ^ 2).
Proof. apply pow2_sqrt, squares_nonneg. Qed.

Lemma norm_ext m u w : each m (fun i => u i = w i) -> norm m u = norm m w.
Proof. intros H. unfold norm. f_equal. apply sum_ext. intros i L. now rewrite H. Qed.

Lemma entry_within_norm m u : each m (fun i => - norm m u <= u i <= norm m u).
Proof.
  intros i L. pose proof (norm_nonneg m u). assert (u i ^ 2 <= norm m u ^ 2); [|split; nra].
  rewrite norm_squared. apply (term_le_sum m (fun i => u i ^ 2)); [|easy]. intros j _. apply pow2_ge_0.
Qed.

Lemma norm_le m u w : each m (fun i => 0 <= u i <= w i) -> norm m u <= norm m w.
Proof. intros H. apply sqrt_le_1_alt, sum_le. intros i L. specialize (H i L). simpl in H. nra. Qed.

Lemma norm_scale m c u : 0 <= c -> norm m (fun i => c * u i) = c * norm m u.
Proof.
  intros C. unfold norm. rewrite (sum_multiple _ _ (c ^ 2) (fun i => u i ^ 2)) by (intros i _; ring).
  now rewrite sqrt_mult_alt, sqrt_pow2 by (try apply pow2_ge_0; easy).
Qed.

Lemma cauchy_schwarz m u w : dot m u w ^ 2 <= sum m (fun i => u i ^ 2) * sum m (fun i => w i ^ 2).
Proof.
  unfold dot. induction m; cbn [sum]; [lra|].
  assert (0 <= sum m (fun i => (u m * w i - w m * u i) ^ 2)) as H by apply squares_nonneg.
  rewrite (sum_combine _ _ 1 (fun i => u m ^ 2 * w i ^ 2 + w m ^ 2 * u i ^ 2) (-2 * u m * w m) (fun i => u i * w i)),
    sum_plus, !sum_scale in H by (intros i _; ring).
  lra.
Qed.

Lemma norm_triangle m u w : norm m (fun i => u i + w i) <= norm m u + norm m w.
Proof.
  pose proof (cauchy_schwarz m u w) as C. pose proof (norm_squared m (fun i => u i + w i)) as E.
  rewrite (sum_combine _ _ 1 (fun i => u i ^ 2 + w i ^ 2) 2 (fun i => u i * w i)), sum_plus in E by (intros i _; ring).
  rewrite <- !norm_squared in C, E. fold (dot m u w) in E.
  pose proof (norm_nonneg m u). pose proof (norm_nonneg m w). assert (0 <= norm m u * norm m w) by nra.
  assert (dot m u w <= norm m u * norm m w) by nra. nra.
Qed.

Lemma least_le m u : each m (fun i => least m u <= u i).
Proof.
  induction m; intros i L; [lia|]. simpl. destruct (Nat.eq_dec i m) as [->|]; [apply Rmin_r|].
  eapply Rle_trans; [apply Rmin_l|apply IHm; lia].
Qed.

Lemma greatest_ge m u : each m (fun i => u i <= greatest m u).
Proof.
  induction m; intros i L; [lia|]. simpl. destruct (Nat.eq_dec i m) as [->|]; [apply Rmax_r|].
  eapply Rle_trans; [apply IHm; lia|apply Rmax_l].
Qed.

Lemma least_attained m u : (1 <= m)%nat -> exists i, (i < m)%nat /\ least m u = u i.
Proof.
  induction 1 as [|m _ (i & L & E)]; cbn [least]; apply Rmin_case; eauto.
Qed.

Lemma greatest_attained m u : (1 <= m)%nat -> exists i, (i < m)%nat /\ greatest m u = u i.
Proof.
  induction 1 as [|m _ (i & L & E)]; cbn [greatest]; apply Rmax_case; eauto.
Qed.

Lemma least_ext m u w : (1 <= m)%nat -> each m (fun i => u i = w i) -> least m u = least m w.
Proof. induction 1; intros [E F]%each_S; cbn [least]; rewrite F; f_equal; auto. Qed.

Lemma greatest_ext m u w : (1 <= m)%nat -> each m (fun i => u i = w i) -> greatest m u = greatest m w.
Proof. induction 1; intros [E F]%each_S; cbn [greatest]; rewrite F; f_equal; auto. Qed.

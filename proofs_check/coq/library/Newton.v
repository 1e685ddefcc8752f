(** * The Newton system has a solution *)
From Coq Require Import Reals Lra Lia Psatz Classical.
From HLCP Require Import Spec Sums.

Definition extend m (u : vector) last : vector := fun j => if Nat.eq_dec j m then last else u j.

Lemma dot_extend m row u last : dot (S m) row (extend m u last) = dot m row u + row m * last.
Proof.
  unfold dot, extend. simpl. destruct (Nat.eq_dec m m); [|easy]. f_equal.
  apply sum_ext. intros i ?. destruct Nat.eq_dec; [lia|easy].
Qed.

Definition maps m (A : matrix) u (c : vector) := each m (fun i => dot m (A i) u = c i).
Definition injective m A := forall u, maps m A u (fun _ => 0) -> each m (fun j => u j = 0).

(** One round of Gaussian elimination, of the last unknown by the row [pivot]. *)
Section Elimination.
  Variables (m pivot : nat) (A : matrix).
  Hypotheses (pivot_is_row : (pivot < S m)%nat) (pivot_nonzero : A pivot m <> 0).

  Let row i := if Nat.eq_dec i pivot then m else i.
  Definition eliminate (c : vector) i := c (row i) - A (row i) m / A pivot m * c pivot.
  Definition reduced : matrix := fun i j => eliminate (fun i => A i j) i.
  Definition back_substitute (c u : vector) := extend m u ((c pivot - dot m (A pivot) u) / A pivot m).

  Lemma back_substitute_solves c u : maps m reduced u (eliminate c) -> maps (S m) A (back_substitute c u) c.
  Proof.
    intros H i L. unfold back_substitute. rewrite dot_extend.
    destruct (Nat.eq_dec i pivot) as [->|]; [now field|].
    assert (exists j, (j < m)%nat /\ row j = i) as (j & Lj & <-).
    { unfold row. destruct (Nat.eq_dec i m); [exists pivot|exists i]; destruct Nat.eq_dec; lia. }
    specialize (H j Lj). unfold dot, reduced, eliminate in *.
    rewrite (sum_combine m _ 1 (fun l => A (row j) l * u l) (- (A (row j) m / A pivot m)) (fun l => A pivot l * u l))
      in H by (intros l _; ring).
    unfold Rdiv in *. lra.
  Qed.

  Lemma reduced_injective : injective (S m) A -> injective m reduced.
  Proof.
    intros Inj u H j L. rewrite <- (Inj (back_substitute (fun _ => 0) u)) with (i := j); [| |lia].
    - unfold back_substitute, extend. destruct Nat.eq_dec; [lia|easy].
    - apply back_substitute_solves. intros i Li. rewrite H by easy. unfold eliminate. ring.
  Qed.
End Elimination.

Lemma injective_is_onto m : forall A, injective m A -> forall c, exists u, maps m A u c.
Proof.
  induction m; intros A Inj c; [now exists c|].
  destruct (classic (exists i, (i < S m)%nat /\ A i m <> 0)) as [(i & L & Nonzero)|None].
  - destruct (IHm _ (reduced_injective m i A L Nonzero Inj) (eliminate m i A c)) as [u H].
    eexists. now apply (back_substitute_solves m i), H.
  - exfalso. assert (extend m (fun _ => 0) 1 m = 0) as E; [|revert E; unfold extend; destruct Nat.eq_dec; [lra|easy]].
    apply Inj; [|lia]. intros i L. rewrite dot_extend. unfold dot. rewrite sum_zero by (intros j _; ring).
    destruct (Req_dec (A i m) 0); [lra|]. destruct None. now exists i.
Qed.

Theorem monotone_p_star : monotone_is_p_star.
Proof.
  intros P c C Mono u w H%Mono.
  assert (0 <= sum (n P) (fun i => Rmax (u i * w i) 0)) by (apply sum_nonneg; intros i _; apply Rmax_r). nra.
Qed.

(** With Dx = x u, the system is one of n equations in u, and the class makes its matrix injective. *)
Theorem newton_exists : newton_step_exists.
Proof.
  intros P m c z _ Class [_ Pos]. set (right i := mu z * scaled z i * p_at m (scaled z) i).
  set (A i j := N P i j * y z j + M P i j * x z j).
  assert (Null : forall u e, maps (n P) A u (fun i => dot (n P) (N P i) e) ->
                             solves P (fun j => x z j * u j) (fun j => e j - y z j * u j) (fun _ => 0)).
  { intros u e H i L. specialize (H i L). unfold dot in *.
    rewrite (sum_combine _ _ 1 (fun j => N P i j * e j) (-1) (fun j => N P i j * (y z j * u j))) by (intros j _; ring).
    rewrite (sum_combine _ _ 1 (fun j => N P i j * (y z j * u j)) 1 (fun j => M P i j * (x z j * u j))) in H
      by (intros j _; unfold A; ring).
    lra. }
  destruct (injective_is_onto (n P) A) with (c := fun i => dot (n P) (N P i) (fun j => right j / x z j)) as [u H].
  - intros u H j L. set (loss i := x z i * y z i * u i ^ 2).
    assert (Loss : each (n P) (fun i => 0 <= loss i)) by (intros i [? ?]%Pos; apply Rmult_le_pos; nra).
    assert (Bound : sum (n P) loss <= 0).
    { lapply (Null u (fun _ => 0)).
      - intros G%Class. unfold dot in G. rewrite (sum_multiple _ _ (-1) loss) in G by (intros i _; unfold loss; ring).
        rewrite (sum_zero _ (fun i => Rmax _ 0)) in G; [lra|].
        intros i ?%Loss. apply Rmax_right. unfold loss in *. lra.
      - intros i Li. rewrite H by easy. symmetry. apply sum_zero. intros l _. ring. }
    pose proof (term_le_sum _ _ Loss j L) as T. destruct (Pos j L). unfold loss at 1 in T.
    assert (0 < x z j * y z j) by nra. assert (u j ^ 2 <= 0) by nra. nra.
  - do 2 eexists. split; [exact (Null _ _ H)|]. intros i [? ?]%Pos. fold (right i). field. lra.
Qed.

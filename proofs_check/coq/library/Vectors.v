(** * Formulas about vectors *)
From HLCP Require Export Comparisons Sums.
From HLCP Require Import Constants.

(** The variables below 16 are numbers, and the others are vectors. *)
Record state := { size : nat; scalars : list R; vectors : list vector }.

Definition is_scalar j := Nat.ltb j 16.
Definition entry e j : vector :=
  if is_scalar j then fun _ => nth j (scalars e) 0 else nth (j - 16) (vectors e) (fun _ => 0).

Fixpoint value e t i :=
  match t with
  | Num c => number c
  | Var j => entry e j i
  | Un Sum a => sum (size e) (value e a)
  | Un Norm a => norm (size e) (value e a)
  | Un Least a => least (size e) (value e a)
  | Un Greatest a => greatest (size e) (value e a)
  | Un op a => unary_value op (value e a i)
  | Bin op a c => binary_value op (value e a i) (value e c i)
  end.

Definition is_aggregate op := match op with Sum | Norm | Least | Greatest => true | _ => false end.

(** It has no sum, norm, minimum or maximum over the coordinates. *)
Fixpoint plain t :=
  match t with Un op a => negb (is_aggregate op) &&& plain a | Bin _ a c => plain a &&& plain c | _ => true end.

(** It is the same in all coordinates. *)
Fixpoint uniform t :=
  match t with
  | Num _ => true
  | Var j => is_scalar j
  | Un op a => is_aggregate op ||| uniform a
  | Bin _ a c => uniform a &&& uniform c
  end.

Lemma uniform_value e t : uniform t = true -> forall i, value e t i = value e t O.
Proof.
  intros U i. induction t as [|j|op a IH|op a IHa c IHc]; simpl in *; [easy| | |].
  - unfold entry. now rewrite U.
  - destruct op; try easy; now rewrite IH.
  - split_checks. now rewrite IHa, IHc.
Qed.

Lemma value_instance e by_ t i : plain t = true -> value e (substitute by_ t) i = eval (fun j => value e (by_ j) i) t.
Proof.
  induction t as [| |op a IH|op a IHa c IHc]; cbn [plain]; intros P; split_checks; try easy.
  - destruct op; try easy; simpl; now rewrite IH.
  - simpl. now rewrite IHa, IHc.
Qed.

Lemma value_substitute e e' by_ t : (1 <= size e)%nat -> size e' = size e ->
  (forall j, each (size e) (fun i => value e (by_ j) i = entry e' j i)) ->
  each (size e) (fun i => value e (substitute by_ t) i = value e' t i).
Proof.
  intros Size Same H. induction t as [|j|op a IH|op a IHa c IHc]; intros i L; [easy|now apply H| |].
  - destruct op; simpl; rewrite ?Same, ?IH by easy; auto using sum_ext, norm_ext, least_ext, greatest_ext.
  - simpl. now rewrite IHa, IHc.
Qed.

Lemma value_fold e t : (1 <= size e)%nat -> forall i, value e (fold t) i = value e t i.
Proof.
  intros Size. unfold fold. induction t as [c|j|op a IH|op a IHa c IHc]; intros i; try easy; cbn [rebuild].
  - transitivity (value e (Un op (rebuild fold_unary fold_binary a)) i).
    + destruct (rebuild _ _ a) as [c| | |]; try now destruct op. pose proof (eval_fold_unary (fun _ => 0) op (Num c)) as E.
      destruct op; try easy. cbn [fold_unary] in *. now destruct (_ && _).
    + assert (each (size e) (fun i => value e (rebuild fold_unary fold_binary a) i = value e a i)) by now intros ? _.
      destruct op; simpl; rewrite ?IH; auto using sum_ext, norm_ext, least_ext, greatest_ext.
  - cbn [value]. rewrite <- IHa, <- IHc. destruct (rebuild _ _ a) as [x| | |], (rebuild _ _ c) as [y| | |]; try easy.
    pose proof (eval_fold_binary (fun _ => 0) op (Num x) (Num y)) as E. destruct op; try easy.
    cbn [fold_binary] in *. now destruct is_zero.
Qed.

(** ** Comparisons hold in each coordinate *)

Definition true_in e c i := related (how c) (value e (lhs c) i) (value e (rhs c) i).
Definition everywhere e c := each (size e) (true_in e c).

(** The same, as one would write it. *)
Definition as_written e c := if uniform (lhs c - rhs c) then true_in e c O else everywhere e c.

Lemma as_written_spec e c : (1 <= size e)%nat -> as_written e c <-> everywhere e c.
Proof.
  intros Size. unfold as_written. destruct uniform eqn:U; [|easy]. apply andb_prop in U as [L R].
  split; [|now intros H; apply H]. intros H i _. unfold true_in. now rewrite (uniform_value e _ L), (uniform_value e _ R).
Qed.

Lemma all_as_written e cs : (1 <= size e)%nat -> Forall (as_written e) cs <-> Forall (everywhere e) cs.
Proof. intros Size. split; apply Forall_impl; intros c; now apply as_written_spec. Qed.

Lemma everywhere_on_sides e e' f c : size e' = size e ->
  (forall t, each (size e) (fun i => value e (f t) i = value e' t i)) -> everywhere e (on_sides f c) <-> everywhere e' c.
Proof.
  intros Same H. unfold everywhere, true_in. rewrite Same. cbn [on_sides lhs how rhs].
  split; intros T i L; specialize (T i L); cbv beta in T; now rewrite ?H in *.
Qed.

(** Wherever its premises hold, so do its conclusions. *)
Definition rule : Set := list comparison * list comparison.
Definition obeys e (r : rule) := Forall (everywhere e) (fst r) -> Forall (everywhere e) (snd r).

Strategy expand [as_written everywhere true_in value entry size scalars vectors].

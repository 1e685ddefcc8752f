(** * Vectors whose coordinates fall into a few groups with equal entries

    A formula about them comes down to one closed term for each group, however many members that has. *)
From HLCP Require Export Lifting.
From HLCP Require Import Constants.

Record group := { members : positive; at_v : term; at_b : term }.

Definition real := eval (fun _ => 0).

(** The closed term has one of these signs. Exact arithmetic decides ties, and an enclosure the rest. *)
Definition surely t s :=
  match simplify t with Num c => within (of_number c) s | short => encloses [] 0 256 [] (short, s) end.

Lemma surely_sound t s : surely t s = true -> has s (real t).
Proof.
  unfold surely, real. rewrite <- eval_simplify. destruct (simplify t) as [c| | |]; intros E;
    [exact (has_within _ _ _ E (has_number c))|apply (encloses_sound _ _ _ _ _ _ E); now intros []..].
Qed.

(** ** Coordinates *)

Fixpoint head_count gs := match gs with [] => 0 | g :: rest => head_count rest + Zpos (members g) end%Z.

(** The checker never computes these two. *)
Fixpoint size_of gs := match gs with [] => 0 | g :: rest => size_of rest + Pos.to_nat (members g) end%nat.
Fixpoint group_at gs i :=
  match gs with [] => Build_group 1 0 0 | g :: rest => if lt_dec i (size_of rest) then group_at rest i else g end.

Lemma head_count_right gs : IZR (head_count gs) = INR (size_of gs).
Proof. rewrite INR_IZR_INZ. f_equal. induction gs; cbn [head_count size_of]; lia. Qed.

Lemma in_groups gs g : In g gs <-> exists i, (i < size_of gs)%nat /\ group_at gs i = g.
Proof.
  induction gs as [|first rest IH]; cbn [In size_of group_at]; [now split; [|intros (i & ? & _)]|]. rewrite IH. split.
  - intros [<-|(i & L & <-)]; [exists (size_of rest)|exists i]; destruct lt_dec; split; (easy || lia).
  - intros (i & L & <-). destruct lt_dec; eauto.
Qed.

Lemma group_at_in gs : each (size_of gs) (fun i => In (group_at gs i) gs).
Proof. intros i L. apply in_groups. eauto. Qed.

(** ** Sums and extremes over the groups *)

Fixpoint combined op (f : group -> term) gs :=
  match gs with [] => 0%term | [g] => f g | g :: rest => Bin op (f g) (combined op f rest) end.

Definition summed (f : group -> term) := combined Add (fun g => Num (Zpos (members g) # 1) * f g)%term.

Lemma summed_right f gs : real (summed f gs) = sum (size_of gs) (fun i => real (f (group_at gs i))).
Proof.
  induction gs as [|g rest IH]; [easy|].
  transitivity (real (summed f rest) + IZR (Zpos (members g)) * real (f g));
    [destruct rest; cbn; unfold real, summed; ring|].
  rewrite IH, <- positive_nat_Z, <- INR_IZR_INZ. cbn [size_of group_at]. induction (Pos.to_nat (members g)) as [|j IHj].
  - rewrite Nat.add_0_r, Rmult_0_l, Rplus_0_r. apply sum_ext. intros i L. now destruct lt_dec.
  - rewrite <- plus_n_Sm, S_INR. cbn [sum]. rewrite <- IHj. destruct lt_dec; [lia|ring].
Qed.

(** The sign is 1 for a minimum, and -1 for a maximum. *)
Lemma extreme_right op sign f gs (u : vector) extreme : op = Min /\ sign = 1 \/ op = Max /\ sign = -1 ->
  each (size_of gs) (fun i => real (f (group_at gs i)) = u i) -> each (size_of gs) (fun i => sign * extreme <= sign * u i) ->
  (exists i, (i < size_of gs)%nat /\ extreme = u i) -> real (combined op f gs) = extreme.
Proof.
  intros Kind U Bound (i & L & ->).
  assert (H : gs <> [] -> (exists g, In g gs /\ real (combined op f gs) = real (f g)) /\
                          forall g, In g gs -> sign * real (combined op f gs) <= sign * real (f g)).
  { clear - Kind. induction gs as [|first [|second rest] IH]; [easy| |]; intros _.
    - split; [exists first; cbn; auto|intros g [<-|[]]; apply Rle_refl].
    - destruct IH as [(g & Member & E) Below]; [easy|]. set (gs := second :: rest) in *.
      change (real (combined op f (first :: gs))) with (binary_value op (real (f first)) (real (combined op f gs))).
      destruct Kind as [[-> ->]|[-> ->]]; cbn [binary_value In]; unfold Rmin, Rmax; destruct Rle_dec;
        (split; [eauto|intros h [<-|?%Below]; lra]). }
  destruct H as [(g & (j & Lj & <-)%in_groups & E) Below]; [now intros ->|].
  generalize (Below _ (group_at_in gs i L)) (Bound j Lj). rewrite E, !U by easy. destruct Kind as [[_ ->]|[_ ->]]; lra.
Qed.

(** ** Formulas *)

(** For some of the variables, the entry in each group. *)
Definition table := list (nat * (group -> term)).

Section Grounding.
  Variables (gs : list group) (entries : table).

  Definition look_up j := find (fun row => Nat.eqb j (fst row)) entries.

  Fixpoint covered t :=
    match t with
    | Num _ => true
    | Var j => if look_up j then true else false
    | Un _ a => covered a
    | Bin _ a c => covered a &&& covered c
    end.

  Fixpoint ground t g : term :=
    match t with
    | Num _ => t
    | Var j => match look_up j with Some row => snd row g | None => t end
    | Un Sum a => summed (ground a) gs
    | Un Norm a => Un Sqrt (summed (fun g => ground a g ^ 2)%term gs)
    | Un Least a => combined Min (ground a) gs
    | Un Greatest a => combined Max (ground a) gs
    | Un op a => Un op (ground a g)
    | Bin op a c => Bin op (ground a g) (ground c g)
    end.

  (** One group is enough for a formula that is the same in all. *)
  Definition samples t := if uniform t then firstn 1 gs else gs.

  Definition is_true_throughout c := let t := (rhs c - lhs c)%term in
    covered t &&& all (fun g => surely (ground t g) (signs_for (how c))) (samples t).

  Definition is_false_somewhere c := let t := (rhs c - lhs c)%term in
    covered t &&& any (fun g => surely (ground t g) (complement (signs_for (how c)))) (samples t).

  Definition describes e := size e = size_of gs /\ (1 <= size e)%nat /\
    Forall (fun row => each (size e) (fun i => real (snd row (group_at gs i)) = entry e (fst row) i)) entries.

  Variable e : state.
  Hypothesis described : describes e.

  Lemma ground_right t : covered t = true -> each (size_of gs) (fun i => real (ground t (group_at gs i)) = value e t i).
  Proof.
    destruct described as (Same & Size & Rows). rewrite Same in *.
    induction t as [|j|op a IH|op a IHa c IHc]; cbn [covered ground]; intros C i L.
    - easy.
    - destruct (look_up j) as [row|] eqn:E; [|easy]. apply find_some in E as [Row ->%Nat.eqb_eq].
      exact (proj1 (Forall_forall _ _) Rows _ Row i L).
    - specialize (IH C). destruct op; cbn [value]; rewrite ?Same, <- ?(IH i L); try reflexivity.
      + rewrite summed_right. now apply sum_ext.
      + apply (f_equal sqrt). etransitivity; [apply summed_right|]. apply sum_ext. intros j Lj. now rewrite <- IH.
      + apply (extreme_right Min 1 _ _ (value e a)); auto using least_attained.
        intros j ?%(least_le _ (value e a)). lra.
      + apply (extreme_right Max (-1) _ _ (value e a)); auto using greatest_attained.
        intros j ?%(greatest_ge _ (value e a)). lra.
    - split_checks. cbn [value]. now rewrite <- IHa, <- IHc.
  Qed.

  Lemma samples_spec t a : covered t = true ->
    (exists g, In g (samples t) /\ real (ground t g) = a) <-> exists i, (i < size e)%nat /\ value e t i = a.
  Proof.
    intros C. destruct described as (Same & Size & _). rewrite Same in *. pose proof (ground_right t C) as Right. split.
    - intros (g & Sample & <-). assert (In g gs) as (i & L & <-)%in_groups; [|exists i; now rewrite Right].
      revert Sample. unfold samples. destruct uniform, gs; cbn; tauto.
    - intros (i & L & <-). unfold samples. destruct uniform eqn:U;
        [|exists (group_at gs i); split; [now apply group_at_in|now apply Right]].
      assert (exists g, In g (firstn 1 gs) /\ In g gs) as (g & First & (j & Lj & E)%in_groups)
        by (destruct gs as [|g]; [easy|exists g; cbn; auto]).
      exists g. now rewrite <- E at 2; rewrite Right, !(uniform_value e t U i), (uniform_value e t U j).
  Qed.

  Lemma true_throughout c : is_true_throughout c = true -> everywhere e c.
  Proof.
    intros [C All]%andb_prop i L. destruct (proj2 (samples_spec _ _ C) (ex_intro _ i (conj L eq_refl))) as (g & Sample & E).
    apply (proj1 (Forall_forall _ _) (all_true _ _ _ All (fun _ T => T))), surely_sound in Sample.
    rewrite E in Sample. revert Sample. unfold true_in. destruct (how c); cbn; lra.
  Qed.

  Lemma all_throughout cs : all is_true_throughout cs = true -> Forall (everywhere e) cs.
  Proof. intros E. exact (all_true _ _ _ E true_throughout). Qed.

  Lemma false_somewhere c : is_false_somewhere c = true -> ~ everywhere e c.
  Proof.
    intros [C (g & Sample & Sign%surely_sound)%any_true]%andb_prop H.
    destruct (proj1 (samples_spec _ _ C) (ex_intro _ g (conj Sample eq_refl))) as (i & L & E).
    rewrite <- E in Sign. generalize Sign (H i L). unfold true_in. destruct (how c); cbn; lra.
  Qed.
End Grounding.

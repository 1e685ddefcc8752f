(** * Induction over a whole run *)
From Coq Require Import Classical.
From HLCP Require Export Model.
From HLCP Require Import Newton.

(** ** Formulas about one iterate. They mention the parameters, delta, v and r. *)

Definition point_state F size o (v : vector) : state :=
  let m := method_from F size o in
  {| size := size; scalars := parameter_values size o ++ [delta_at m v]; vectors := [v; fun i => p_at m v i / 2] |}.

(** Such a formula, with that term for v. *)
Definition located F (tv : term) : term -> term :=
  substitute (fun j => if Nat.eqb 6 j then delta_of F tv else placed tv (half_p F tv) (Var j)).

Definition all_located F tv := map (on_sides (located F tv)).

Lemma located_spec F e o tv u cs :
  well_formed F = true -> (1 <= size e)%nat -> firstn 6 (scalars e) = parameter_values (size e) o -> stands e tv u ->
  Forall (everywhere e) (all_located F tv cs) <-> Forall (everywhere (point_state F (size e) o u)) cs.
Proof.
  intros OK Size Parameters V. unfold all_located. rewrite Forall_map.
  enough (H : forall t, stands e (located F tv t) (value (point_state F (size e) o u) t))
    by (split; apply Forall_impl; intros c; apply (everywhere_on_sides e (point_state F (size e) o u) _ c eq_refl H)).
  intros t. apply value_substitute; try easy. intros j i L. destruct (Nat.eqb_spec 6 j) as [<-|Other].
  - now apply (delta_value F e o).
  - rewrite (placed_entry e o Parameters _ _ u (fun i => p_at (method_from F (size e) o) u i / 2));
      [|now apply V|now apply half_p_value]. now do 16 (destruct j as [|j]; [easy|]).
Qed.

Definition without_delta c := negb (mentions 6 (lhs c)) &&& negb (mentions 6 (rhs c)).

Lemma located_conditions F tv :
  all without_delta (conditions F) = true -> all_located F tv (conditions F) = conditions_at F tv.
Proof.
  assert (Same : forall t, mentions 6 t = false -> located F tv t = placed tv (half_p F tv) t).
  { unfold located, placed. induction t as [|j|op a IH|op a IHa c IHc]; cbn [mentions substitute]; intros E.
    - easy.
    - now rewrite E.
    - f_equal. auto.
    - apply orb_false_elim in E as []. f_equal; auto. }
  intros E. apply map_ext_Forall, (all_true _ _ _ E). intros c [L%negb_true_iff R%negb_true_iff]%andb_prop.
  unfold on_sides. now rewrite !Same.
Qed.

(** ** What an induction says *)

(** The gap after each step, or before it, is at most mu G. *)
Inductive pace := AfterStep (G : term) | BeforeStep (G : term).

Inductive promise := Iterations (strict : bool) (N : term) | FinalGap (G : term).

Record induction := {
  assumed : list comparison;     (* of the start *)
  invariant : list comparison;
  falls : pace;
  rate : term;                   (* 1 less the factor of mu *)
  promises : list promise }.

Fixpoint joined (claims : list Prop) := match claims with [] => True | [c] => c | c :: rest => c /\ joined rest end.

Lemma joined_all {A} (claim : A -> Prop) items : Forall claim items -> joined (map claim items).
Proof. induction 1 as [|a []]; simpl; auto. Qed.

(** The bounds have their values in e, the state of the start. *)
Definition promised P o e iterations z (what : promise) :=
  match what with
  | Iterations false bound => iterations <= value e bound O
  | Iterations true bound => iterations < value e bound O
  | FinalGap G => gap P z <= eps o -> gap P z <= value e G O
  end.

(** This computes to the statement that one would write. *)
Definition of_all_runs F I := forall P o z0,
  let m := method_from F (n P) o in let e := point_state F (n P) o (scaled z0) in
  is_start P m o z0 ->
  assuming (as_written e) (assumed I)
    (all_along P m (eps o) z0 (fun iterations z => joined (map (promised P o e iterations z) (promises I)))).

(** ** What it has to show *)

Definition is_integer t := match t with Num (Qmake _ 1) => true | _ => false end.

(** A formula whose ceiling is t, if the shape of t shows one. *)
Fixpoint unrounded t : option term :=
  match t with
  | Un Ceil a => Some a
  | Bin op a c =>
      let fits :=
        match op with Add => is_integer a || is_integer c | Sub => is_integer c | Min | Max => true | _ => false end in
      match fits, unrounded a, unrounded c with true, Some a, Some c => Some (Bin op a c) | _, _, _ => None end
  | _ => if is_integer t then Some t else None
  end.

(** An iteration k with k - 1 below this keeps the bound. *)
Definition count_for (strict : bool) bound :=
  match strict, unrounded bound with false, Some count => count | _, _ => (bound - 1)%term end.

Definition gap_bound how := match how with AfterStep G | BeforeStep G => G end.

Section Obligations.
  Variables (F : formulas) (I : induction).
  Let G := placed 0 0 (gap_bound (falls I)).

  Definition kept := conditions F ++ invariant I.

  Definition one_step : rule :=
    let g := match falls I with
             | AfterStep _ => Name.gap_plus <= Name.mu * G
             | BeforeStep _ => Un Sum (Name.v ^ 2) <= G
             end%comparison in
    (all_located F Name.v (invariant I),
     [0 < Name.x_plus; 0 < Name.y_plus; g]%comparison ++ all_located F (v_updated F) kept).

  Definition needs (what : promise) : list comparison :=
    match what with
    | FinalGap bound => [Name.eps <= bound]
    | Iterations strict bound =>
        let count := count_for strict bound in let L := Un Ln (Name.mu0 * G / Name.eps) in
        match falls I with
        | AfterStep _ => [0 < count; L <= (count - 1) * rate I]
        | BeforeStep _ => [Num (-1) < count; L <= count * rate I]
        end
    end%comparison.

  Definition opening_goals :=
    all_located F Name.v kept ++ [0 < shrinking F; 0 <= rate I; rate I = 1 - shrinking F]%comparison ++
    flat_map needs (promises I).

  Definition opens opening :=
    well_formed F &&& all without_delta (conditions F) &&& plain (gap_bound (falls I)) &&&
    derives opening [] (learn (all_located F Name.v (assumed I) ++ (0 < Name.v)%comparison :: of_parameters) []) opening_goals.
End Obligations.

(** ** Counting *)

Lemma integer_value t : is_integer t = true -> exists z, t = Num (z # 1).
Proof. destruct t as [[z []]| | |]; try easy. now exists z. Qed.

Lemma unrounded_right e t : forall count, unrounded t = Some count ->
  forall j, IZR j - 1 < value e count O -> IZR j <= value e t O.
Proof.
  assert (Whole : forall j z, IZR j - 1 < IZR z -> IZR j <= IZR z).
  { intros j z. rewrite <- minus_IZR. intros ?%lt_IZR. apply IZR_le. lia. }
  induction t as [[z []]| |[] a _|op a IHa c IHc]; try easy; intros count; cbn [unrounded].
  - intros [= <-] j. apply Whole.
  - intros [= <-] j L. apply Whole. exact (Rlt_le_trans _ _ _ L (Raux.Zceil_ub _)).
  - destruct (match op with Add => _ | _ => _ end) eqn:Fits; [|easy].
    destruct (unrounded a) as [a'|] eqn:A, (unrounded c) as [c'|] eqn:C; try easy. intros [= <-] j.
    specialize (IHa _ eq_refl). specialize (IHc _ eq_refl). destruct op; try easy; cbn [value binary_value].
    + apply orb_prop in Fits as [[z ->]%integer_value|[z ->]%integer_value]; [injection A as <-|injection C as <-];
        generalize (IHa (j - z)%Z) (IHc (j - z)%Z); rewrite minus_IZR; cbn; lra.
    + apply integer_value in Fits as [z ->]. injection C as <-. generalize (IHa (j + z)%Z). rewrite plus_IZR. cbn. lra.
    + generalize (IHa j) (IHc j). unfold Rmin. do 2 destruct Rle_dec; lra.
    + generalize (IHa j) (IHc j). unfold Rmax. do 2 destruct Rle_dec; lra.
Qed.

Lemma count_keeps P o e z strict bound j :
  INR j - 1 < value e (count_for strict bound) O -> promised P o e (INR j) z (Iterations strict bound).
Proof.
  unfold count_for. destruct strict, (unrounded bound) eqn:E; try (cbn; lra). rewrite INR_IZR_INZ. now apply unrounded_right.
Qed.

(** Since s <= exp(s - 1). *)
Lemma still_above s first G last j count : 0 < s <= 1 -> 0 < last -> last < s ^ j * first * G ->
  ln (first * G / last) <= count * (1 - s) -> INR j < count.
Proof.
  intros S Last Above Count. pose proof (pow_lt s j (proj1 S)). pose proof (pos_INR j).
  assert (Ratio : 1 < s ^ j * (first * G / last)) by (apply (Rmult_lt_reg_r last); [easy|]; field_simplify; lra).
  set (ratio := first * G / last) in *. apply ln_increasing in Ratio as Log; [|lra].
  rewrite ln_1, ln_mult, ln_pow in Log by nra.
  pose proof (exp_ineq1_le (ln s)) as Tangent. rewrite exp_ln in Tangent by easy.
  assert (INR j * (1 - s) < count * (1 - s)); nra.
Qed.

(** ** Steps from an iterate *)

Lemma skew_monotone P : skew P -> monotone P.
Proof. intros Skew u w H%Skew. lra. Qed.

Lemma class_is_p_star F size o P : admissible o -> in_class (method_from F size o) P -> p_star (kappa o) P.
Proof.
  intros (_ & _ & Kappa & _). cbn. destruct class_of; intros C; try easy; apply monotone_p_star; auto using skew_monotone.
Qed.

Lemma advance_solves P m z Dx Dy : solves P (x z) (y z) (q P) -> newton P m z Dx Dy ->
  solves P (x (advance m z Dx Dy)) (y (advance m z Dx Dy)) (q P).
Proof.
  intros Old [Null _] i L. generalize (Old i L) (Null i L). cbn [advance x y].
  assert (Linear : forall row u w, dot (n P) row (fun j => u j + step_length m * w j) =
                                   1 * dot (n P) row u + step_length m * dot (n P) row w)
    by (intros; apply sum_combine; intros j _; ring).
  rewrite !Linear. nra.
Qed.

Lemma gap_from_v P z : interior P z -> gap P z = mu z * sum (n P) (fun i => scaled z i ^ 2).
Proof.
  intros [Mu Pos]. apply sum_multiple. intros i [? ?]%Pos. unfold scaled.
  rewrite pow2_sqrt by (apply Rle_mult_inv_pos; nra). field. lra.
Qed.

Lemma skew_or_not P : exists a, skew P /\ a = 1 \/ ~ skew P /\ a = 0.
Proof. destruct (classic (skew P)); eauto. Qed.

Section Run.
  Variables (F : formulas) (I : induction) (P : problem) (o : parameters) (z0 : iterate).
  Let m := method_from F (n P) o.
  Let at_point z := point_state F (n P) o (scaled z).
  Let G := at_number (n P) o 0 (gap_bound (falls I)).
  Hypotheses (F_ok : well_formed F = true) (no_delta : all without_delta (conditions F) = true)
             (G_plain : plain (gap_bound (falls I)) = true) (Steps : at_every_step F (one_step F I))
             (Start : is_start P m o z0) (Shrink : 0 < shrink m <= 1)
             (kept_at_start : Forall (everywhere (at_point z0)) (kept F I)).

  Let Size : (1 <= n P)%nat. Proof. apply Start. Qed.

  Definition on_track j z :=
    strictly_feasible P z /\ mu z = shrink m ^ j * mu0 o /\ Forall (everywhere (at_point z)) (kept F I).

  Lemma is_ready j z : on_track j z -> ready m z.
  Proof.
    intros (_ & _ & [H _]%Forall_app). apply (conditions_spec F (at_point z) o) with (tv := Name.v); try easy.
    rewrite <- located_conditions by easy. now apply (located_spec F (at_point z) o _ (scaled z)).
  Qed.

  Lemma stays_on_track j z Dx Dy : on_track j z -> newton P m z Dx Dy -> let next := advance m z Dx Dy in
    on_track (S j) next /\ gap P (match falls I with AfterStep _ => next | BeforeStep _ => z end) <= mu z * G.
  Proof.
    intros Track Newton next. pose proof (is_ready _ _ Track) as Ready.
    destruct Track as (Feasible & Mu & [_ Invariant]%Forall_app), (skew_or_not P) as [a Skew].
    set (s := Build_step P o z m Dx Dy (INR j + 1) a). assert (Positive : 0 < mu z) by apply Feasible.
    assert (Step : is_step s (method_from F)).
    { pose proof (pos_INR j). repeat (split; [first [easy|apply Start|cbn [k s]; lra]|]). split; [|easy].
      change (mu z = power (shrink m) (INR j + 1 - 1) * mu0 o). rewrite power_positive, Mu, <- Rpower_pow by easy.
      do 2 f_equal. ring. }
    lapply (Steps s Step); [|now apply (located_spec F (state_of s) o _ (scaled z))].
    intros [X [Y [Gap Kept]%Forall_cons_iff]%Forall_cons_iff]%Forall_cons_iff. split; [split; [split|split]|].
    - apply advance_solves; [apply Feasible|easy].
    - split; [now apply Rmult_lt_0_compat|]. intros i L. exact (conj (X i L) (Y i L)).
    - cbn [next advance mu pow]. rewrite Mu. ring.
    - apply (located_spec F (state_of s) o (v_updated F)); try easy. intros i L. rewrite v_updated_stands by easy.
      unfold v_next, v_plus. rewrite <- sqrt_div_alt by easy. apply (f_equal sqrt).
      change (x next i * y next i / mu z / shrink m = x next i * y next i / (shrink m * mu z)). field. lra.
    - specialize (Gap O Size). pose proof (placed_number (state_of s) o eq_refl 0 _ O G_plain) as Value.
      change (at_number _ _ _ _) with G in Value. rewrite <- Value. destruct (falls I); [exact Gap|].
      rewrite gap_from_v by apply Feasible. apply Rmult_le_compat_l; [lra|exact Gap].
  Qed.

  Lemma run_on_track j z : run P m (eps o) z0 j z -> on_track j z.
  Proof.
    induction 1; [|now apply stays_on_track]. split; [apply Start|split; [|easy]]. rewrite pow_O, Rmult_1_l. apply Start.
  Qed.

  Lemma few_iterations j z count : run P m (eps o) z0 j z ->
    let lag := match falls I with AfterStep _ => 1 | BeforeStep _ => 0 end in
    lag - 1 < count -> ln (mu0 o * G / eps o) <= (count - lag) * (1 - shrink m) -> INR j - 1 < count.
  Proof.
    intros Run lag Least Enough.
    assert (Few : forall i u, on_track i u -> eps o < mu u * G -> INR i < count - lag).
    { intros i u (_ & -> & _) Above. apply (still_above (shrink m) (mu0 o) G (eps o)); try easy. apply Start. }
    pose proof stays_on_track as Next. pose proof run_on_track as Reached.
    destruct Run as [|j z Dx Dy Run Above Newton], (falls I); subst lag; rewrite ?S_INR.
    1,2: cbn [INR]; lra.
    - destruct Run as [|j z Dx' Dy' Track _ Earlier]; rewrite ?S_INR; [cbn [INR]; lra|].
      apply Reached in Track. destruct (Next _ _ _ _ Track Earlier) as [_ Gap]. specialize (Few _ _ Track). lra.
    - apply Reached in Run. destruct (Next _ _ _ _ Run Newton) as [_ Gap]. specialize (Few _ _ Run). lra.
  Qed.
End Run.

Theorem by_induction F I opening : at_every_step F (one_step F I) -> opens F I opening = true -> of_all_runs F I.
Proof.
  intros Steps [[[OK NoDelta]%andb_prop Plain]%andb_prop Opens]%andb_prop P o z0 m e Start.
  pose proof Start as (Size & Admissible & Class & _). assert (Proper : proper e) by easy.
  assert (Located : forall cs, Forall (everywhere e) (all_located F Name.v cs) <-> Forall (everywhere e) cs)
    by (intros cs; now apply (located_spec F e o _ (scaled z0))).
  rewrite assuming_spec, all_as_written, <- Located by easy. intros Assumed. apply (derives_sound e Proper) in Opens;
    [|easy|apply learn_true, Forall_nil; [easy|]; apply Forall_app; split; [easy|]].
  2: { apply Forall_cons; [|now apply (of_parameters_true e o)]. destruct Start as (_ & _ & _ & (_ & Mu & Pos) & _).
       intros i [? ?]%Pos. apply sqrt_lt_R0, Rdiv_lt_0_compat; nra. }
  apply Forall_app in Opens as [Kept%(proj1 (Located _)) [Numbers Needs]%Forall_app].
  assert (Rate : value e (rate I) O = 1 - shrink m /\ 0 < shrink m <= 1).
  { apply (Forall_impl (fun c => true_in e c O)) in Numbers; [|intros c T; now apply T]. revert Numbers. open_lists.
    unfold true_in. cbn [lhs how rhs related value binary_value number Qden Qnum].
    rewrite (shrinking_value F e o) by easy. change (method_from _ _ _) with m. lra. }
  destruct Rate as [Rate Shrink]. intros j z Run.
  assert (Track : on_track F I P o j z) by now apply (run_on_track F I P o z0).
  split; [apply Track|]. split; [now apply (is_ready F I P o z0) with j|]. split.
  - apply (newton_exists P m (kappa o)); [apply Admissible|now apply (class_is_p_star F (n P))|apply Track].
  - apply joined_all. rewrite Forall_flat_map in Needs. revert Needs. apply Forall_impl. intros [strict bound|bound] H.
    + apply count_keeps. apply (Forall_impl (fun c => true_in e c O)) in H; [|intros c T; now apply T].
      pose proof (placed_number e o eq_refl 0 _ O Plain) as G. change (at_number _ _ _) with (at_number (n P) o 0) in G.
      apply (few_iterations F I P o z0) with z; try easy; fold m; rewrite <- ?G, <- ?Rate; revert H; unfold needs;
        destruct (falls I); open_lists; unfold true_in; cbn -[placed]; lra.
    + intros Small. exact (Rle_trans _ _ _ Small (Forall_inv H O Size)).
Qed.

Strategy expand [of_all_runs point_state joined promised].
